import { boolean, fields, type Layout, list, number, numbers, optional } from '../../../binary/layout.js';

/** The heart rate's shape over the last seconds and hours. */
export interface Rhythm {
  /** The time since the rate was last read. */
  unreadMs: number;
  /** Follows the rate no faster than effort or fright can move it, and where that was when the rate leapt away. */
  follower: number;
  leaptFrom: number;
  /** The rate over the last few seconds, and its mean distance from that, as a share of it. */
  mean: number;
  swing: number;
  /** The most that this person's rate tends to swing, and for how long that has been learnt. */
  usualSwing: number;
  learntMs: number;
  chaosMs: number;
  /** What is left of the memory of a sudden fall. Without one, a swing is only a steep rise. */
  fallMs: number;
  /** What is left of the warning that a heart gave by racing, slowing or swinging. */
  warningMs: number;
  /** The rate over the last minutes at rest, and for how long that has been fast. */
  resting: number;
  fastMs: number;
}

export interface Dips {
  /** For how long this dip has lasted, or 0 between dips. */
  dipMs: number;
  /** The dips of the last minutes, which fade. */
  lately: number;
  /** Since the first dip of this spell: the time, the time spent in dips, their number and the lowest reading. */
  spanMs: number;
  lowMs: number;
  count: number;
  lowest: number;
  /** The time since the last dip. Once the spell is raised, only time with readings counts. */
  sinceDipMs: number;
  /** NaN until it is raised, and then the time since the last reading. */
  unreadMs: number;
}

/** One measure at rest. */
export interface Trend {
  /** Over the last hour or so. */
  recent: number;
  /** In each quarter of the day, over the last days. */
  usual: number[];
  /** The signal that it was last read from, and the time since. */
  source: number;
  unreadMs: number;
}

export interface Decline {
  trends: (Trend | undefined)[];
  /** The time since the trends were last judged. */
  stepMs: number;
  learntMs: number;
  /** For how long any measure has been off, and for how long enough of them have. */
  offMs: number;
  illMs: number;
  /** The signals that it was raised for, while it stands. */
  raisedFor: number;
  /** For how long its score has been grave. */
  graveMs: number;
  /** The last one ended without being seen to. */
  isUnconfirmed: boolean;
}

export interface Weights {
  /** The lowest weight of today and of each of the seven days before, and how much of today has gone. */
  days: number[];
  todayMs: number;
  /** The latest that was believed, and a later one that wasn't. */
  latest: number;
  odd: number;
  /** While a gain stands: what it is a gain on, and since when. */
  gainedOn: number;
  gainMs: number;
}

function allNumbers<Value>(...keys: (keyof Value & string)[]): Layout<Value> {
  return fields(Object.fromEntries(keys.map((key) => [key, number]))) as Layout<Value>;
}

export const RHYTHM_LAYOUT: Layout<Rhythm> = allNumbers(
  'unreadMs',
  'follower',
  'leaptFrom',
  'mean',
  'swing',
  'usualSwing',
  'learntMs',
  'chaosMs',
  'fallMs',
  'warningMs',
  'resting',
  'fastMs',
);
export const DIPS_LAYOUT: Layout<Dips> = allNumbers(
  'dipMs',
  'lately',
  'spanMs',
  'lowMs',
  'count',
  'lowest',
  'sinceDipMs',
  'unreadMs',
);
export const DECLINE_LAYOUT: Layout<Decline> = fields<Decline>({
  trends: list(optional(fields<Trend>({ recent: number, usual: numbers, source: number, unreadMs: number }))),
  stepMs: number,
  learntMs: number,
  offMs: number,
  illMs: number,
  raisedFor: number,
  graveMs: number,
  isUnconfirmed: boolean,
});
export const WEIGHTS_LAYOUT: Layout<Weights> = fields<Weights>({
  days: numbers,
  todayMs: number,
  latest: number,
  odd: number,
  gainedOn: number,
  gainMs: number,
});
