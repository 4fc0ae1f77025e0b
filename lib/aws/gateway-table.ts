import { DeleteItemCommand, type DynamoDBClient, paginateQuery, UpdateItemCommand } from '@aws-sdk/client-dynamodb';
import type { GatewayRecord, GatewayStore } from '../upload/gateway-record.js';
import { wasWritten } from './conditional-write.js';
import { jsonFormat } from './json-format.js';
import { type Item, type ItemFormat, VersionedTable } from './versioned-table.js';

const FORMAT: ItemFormat<GatewayRecord> = {
  ...jsonFormat<GatewayRecord>('gateway', ({ patientId }) => ({ patientId: { S: patientId } })),
  key: (id) => ({ id: { S: id } }),
  idOf: ({ id }) => id.S ?? '',
};

/** The gateways that upload over HTTPS, each with the count of what it has sent lately. */
export class GatewayTable extends VersionedTable<GatewayRecord> implements GatewayStore {
  constructor(client: DynamoDBClient, tableName: string) {
    super(client, tableName, FORMAT);
  }

  async spend(id: string, window: number, amount: number, most: number): Promise<boolean> {
    const values = { ':amount': { N: String(amount) }, ':window': { N: String(window) } };
    // A calm gateway's message is the first of its window.
    const isFirst = 'attribute_exists(rev) AND (attribute_not_exists(spentIn) OR spentIn < :window)';
    return (
      (await this.update(id, 'SET spentIn = :window, spent = :amount', isFirst, values)) ||
      this.update(id, 'ADD spent :amount', 'spentIn >= :window AND spent < :most', {
        ...values,
        ':most': { N: String(most) },
      })
    );
  }

  async list(patientId?: string): Promise<GatewayRecord[]> {
    const items: Item[] = [];
    const pages = patientId
      ? paginateQuery(
          { client: this.client },
          {
            TableName: this.tableName,
            IndexName: 'byPatient',
            KeyConditionExpression: 'patientId = :id',
            ExpressionAttributeValues: { ':id': { S: patientId } },
          },
        )
      : this.scan({});
    for await (const { Items = [] } of pages) items.push(...Items);
    return patientId ? this.getAll(items.map(FORMAT.idOf)) : items.map(FORMAT.decode);
  }

  async remove(id: string): Promise<void> {
    await this.client.send(new DeleteItemCommand({ TableName: this.tableName, Key: FORMAT.key(id) }));
  }

  private async update(
    id: string,
    UpdateExpression: string,
    ConditionExpression: string,
    values: Item,
  ): Promise<boolean> {
    const where = { TableName: this.tableName, Key: FORMAT.key(id) };
    return wasWritten(
      this.client.send(
        new UpdateItemCommand({ ...where, UpdateExpression, ConditionExpression, ExpressionAttributeValues: values }),
      ),
    );
  }
}
