import middy, { type MiddyfiedHandler } from '@middy/core';
import type { Context, KinesisStreamBatchResponse, KinesisStreamEvent } from 'aws-lambda';
import { observed } from '../../lib/aws/lambda/telemetry.js';
import { stopTime } from '../../lib/deadline.js';
import { type StreamParts, StreamProcessor } from '../../lib/ingest/stream-processor.js';

export type DetectHandler = MiddyfiedHandler<KinesisStreamEvent, KinesisStreamBatchResponse>;

/** Apart from its wiring, so that the benchmark can run it on a store in memory. */
export function detectHandler(parts: StreamParts): DetectHandler {
  const processor = new StreamProcessor(parts);
  async function detect({ Records }: KinesisStreamEvent, context: Context): Promise<KinesisStreamBatchResponse> {
    const records = Records.map(({ kinesis }) => kinesis);
    const undone = await processor.process(records, stopTime(parts.now(), context.getRemainingTimeInMillis()));
    return { batchItemFailures: undone ? [{ itemIdentifier: undone.sequenceNumber }] : [] };
  }
  return middy(detect).use(observed());
}
