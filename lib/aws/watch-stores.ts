import type { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import type { ProbeMark } from '../ingest/probe-mark.js';
import type { PipelineStatus } from '../watch/status.js';
import { jsonFormat } from './json-format.js';
import { expiry } from './stored-version.js';
import { VersionedTable } from './versioned-table.js';

/** The mark of a shard that has been split or merged is forgotten after this long. */
const MARK_DAYS = 7;

export function markStore(client: DynamoDBClient, recordsTable: string): VersionedTable<ProbeMark> {
  return new VersionedTable(
    client,
    recordsTable,
    jsonFormat<ProbeMark>('probe', ({ receivedAt }) => ({ expires: expiry(receivedAt, MARK_DAYS) })),
  );
}

export function statusStore(client: DynamoDBClient, recordsTable: string): VersionedTable<PipelineStatus> {
  return new VersionedTable(client, recordsTable, jsonFormat<PipelineStatus>('status'));
}
