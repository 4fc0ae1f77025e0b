import { crc32 } from 'node:zlib';
import { fields, type Layout, list, number, optional, time } from '../binary/layout.js';
import type { MemoArrival } from './arrival.js';

/**
 * Tells a memo from its repeats. A gateway sends one at a time, so it repeats only its latest, which is known by its
 * hash. A replayed stream repeats older ones, which are known by when they were received.
 */
export interface SeenMemos {
  readonly latest: { readonly hash: number; readonly receivedAt: number }[];
  readonly forgottenAt: number;
}

const MAX_KEPT = 4;

export const SEEN_MEMOS_LAYOUT: Layout<SeenMemos | undefined> = optional(
  fields<SeenMemos>({ latest: list(fields({ hash: number, receivedAt: time })), forgottenAt: time }),
);

/** What is to be remembered once the memo has been taken, or nothing if it is a repeat. */
export function withMemoSeen(
  seen: SeenMemos | undefined,
  { gatewayId, memo, receivedAt }: MemoArrival,
): SeenMemos | undefined {
  const { latest = [], forgottenAt = 0 } = seen ?? {};
  const hash = crc32(gatewayId + JSON.stringify(memo));
  if (receivedAt <= forgottenAt || latest.some((known) => known.hash === hash)) return undefined;
  const all = [...latest, { hash, receivedAt }].sort((a, b) => a.receivedAt - b.receivedAt);
  const [forgotten] = all.splice(0, all.length - MAX_KEPT);
  return { latest: all, forgottenAt: forgotten?.receivedAt ?? forgottenAt };
}
