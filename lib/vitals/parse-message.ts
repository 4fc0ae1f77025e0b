import * as v from 'valibot';
import type { Batch } from './batch.js';
import { type Memo, MemoSchema } from './memo.js';
import { BatchError, knownSignalsOf, parseObject } from './parse-batch.js';

export type Message = { readonly batch: Batch; readonly unknownSignal?: string } | { readonly memo: Memo };

/** Reads what a gateway sent. Throws a `BatchError`. */
export function parseMessage(payload: Uint8Array | string): Message {
  const fields = parseObject(payload);
  if (fields.memo === undefined) return knownSignalsOf(fields);
  const result = v.safeParse(MemoSchema, fields, { abortEarly: true });
  if (result.success) return { memo: result.output };
  const [issue] = result.issues;
  throw new BatchError(`The memo's ${JSON.stringify(v.getDotPath(issue)?.slice(0, 40))} ${issue.message}.`);
}
