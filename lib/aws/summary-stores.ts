import type { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import type { CatchUp } from '../notify/catch-up.js';
import type { Outage } from '../notify/outage.js';
import { jsonFormat } from './json-format.js';
import { expiry } from './stored-version.js';
import { VersionedTable } from './versioned-table.js';

/** Longer than a job can wait as a dead letter. */
const CATCH_UP_DAYS = 15;

export function catchUpStore(client: DynamoDBClient, recordsTable: string): VersionedTable<CatchUp> {
  const format = jsonFormat<CatchUp>('catch-up', ({ patientId, sendAt }) => ({
    patientId: { S: patientId },
    expires: expiry(sendAt, CATCH_UP_DAYS),
  }));
  return new VersionedTable(client, recordsTable, format);
}

export function outageStore(client: DynamoDBClient, recordsTable: string): VersionedTable<Outage> {
  return new VersionedTable(client, recordsTable, jsonFormat<Outage>('outage'));
}
