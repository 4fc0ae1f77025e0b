import type { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import type { Patient } from '../patients/patient.js';
import type { Revised } from '../patients/store.js';
import { PATIENT_FORMAT } from './patient-format.js';
import { VersionedTable } from './versioned-table.js';

const SCAN_SEGMENTS = 8;

export class PatientStore extends VersionedTable<Patient> {
  constructor(client: DynamoDBClient, tableName: string) {
    super(client, tableName, PATIENT_FORMAT);
  }

  /** Every patient who hasn't been removed, in no order. */
  async *all(): AsyncGenerator<Patient> {
    for await (const { Items = [] } of this.scan({ FilterExpression: 'attribute_not_exists(expires)' }))
      for (const item of Items) yield this.revised(item).value;
  }

  /** A scan, because an index on the time last heard would triple the cost of every write. */
  async scanOverdue(heardBefore: number, visit: (patient: Revised<Patient>) => void): Promise<number> {
    let count = 0;
    const filter = {
      FilterExpression: 'heardAt < :before OR attribute_exists(outbox)',
      ExpressionAttributeValues: { ':before': { N: String(heardBefore) } },
      TotalSegments: SCAN_SEGMENTS,
    };
    const scanSegment = async (Segment: number): Promise<void> => {
      for await (const { Items = [], ScannedCount = 0 } of this.scan({ ...filter, Segment })) {
        count += ScannedCount;
        for (const item of Items) visit(this.revised(item));
      }
    };
    await Promise.all(Array.from({ length: SCAN_SEGMENTS }, (_, segment) => scanSegment(segment)));
    return count;
  }
}
