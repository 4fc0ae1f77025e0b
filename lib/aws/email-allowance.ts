import { type DynamoDBClient, UpdateItemCommand } from '@aws-sdk/client-dynamodb';
import type { EmailAllowance } from '../notify/messenger.js';
import { wasWritten } from './conditional-write.js';
import { expiry } from './stored-version.js';

/**
 * SNS suspends an address that gets more than 10 emails in a second. Two a second can be four across the turn of a
 * second, which leaves room for a caregiver who is in two teams.
 */
const EMAILS_PER_SECOND = 2;

/** Counts each team's emails by the second, across all invocations. */
export class EmailCounters implements EmailAllowance {
  constructor(
    private readonly client: DynamoDBClient,
    private readonly tableName: string,
  ) {}

  async take(team: string, now: number): Promise<boolean> {
    return wasWritten(
      this.client.send(
        new UpdateItemCommand({
          TableName: this.tableName,
          Key: { pk: { S: `emails#${team}` }, sk: { S: String(Math.floor(now / 1000)) } },
          UpdateExpression: 'ADD sent :one SET expires = :expires, v = :one',
          ConditionExpression: 'attribute_not_exists(sent) OR sent < :most',
          ExpressionAttributeValues: {
            ':one': { N: '1' },
            ':most': { N: String(EMAILS_PER_SECOND) },
            ':expires': expiry(now, 1),
          },
        }),
      ),
    );
  }
}
