import { adding, EMPTY, has } from '../../../vitals/signal-set.js';
import { AT, LOWEST, type SignalName } from '../../../vitals/signals.js';
import type { Belief } from '../belief.js';
import type { Snapshot } from '../intake.js';
import type { MemoryOf } from '../memory.js';

interface Pace {
  /** The fastest that a body, seen through a monitor's averaging, moves this signal. */
  readonly perSecond: number;
  /** How far ahead of that pace a reading may be. */
  readonly slack: number;
}

const PACES: Partial<Record<SignalName, Pace>> = {
  hr: { perSecond: 30, slack: 50 },
  pulse: { perSecond: 20, slack: 40 },
  spo2: { perSecond: 0.8, slack: 5 },
  temp: { perSecond: 0.002, slack: 1.2 },
  glucose: { perSecond: 0.05, slack: 10 },
};
const PACED = Object.entries(PACES).map(([name, pace]) => ({ at: AT[name as SignalName], ...pace }));
/** A probe that was out in the air isn't believed under about 30 °C, nor while it warms faster than this a second. */
const WARMED_UP = 31.2;
const WARMING_PER_SECOND = 0.01;
const LEAST_NORMAL_TEMP = 35.1;

/**
 * Doubts a reading that got where it is faster than a body can. The doubt ends by itself if the reading stays,
 * except for a temperature that has plunged, which is a probe lying in the bed.
 */
export function doubtJumps({ tracks }: MemoryOf<'tracks'>, now: Snapshot, belief: Belief): Belief {
  let jumped = EMPTY;
  for (const { at, perSecond, slack } of PACED) {
    const track = tracks[at];
    const value = now.values[at];
    if (at === AT.temp && value > 0 && value < LOWEST[at]) track.follower = WARMED_UP;
    if (!has(belief.usable, at)) continue;
    const lead = value - track.follower;
    const isWarming = at === AT.temp && lead > 0 && value < LEAST_NORMAL_TEMP;
    const pace = isWarming ? WARMING_PER_SECOND : perSecond;
    const reach = has(now.fresh, at) ? (pace * (now.sinceMs[at] ?? now.elapsedMs)) / 1000 : 0;
    // These recover as fast as a probe is put back, or a sleeper turns over, so only their falls count.
    const isFallOnly = at === AT.spo2 || at === AT.glucose || (at === AT.temp && !isWarming);
    if (Number.isNaN(lead + reach) || Math.abs(lead) <= reach || (isFallOnly && lead > 0)) {
      track.follower = value;
      continue;
    }
    const isJump = Math.abs(lead) > reach + (isWarming ? 0.2 : slack);
    if (isJump) jumped = adding(jumped, at);
    if (!(isJump && at === AT.temp && !isWarming))
      track.follower = Math.fround(track.follower + Math.sign(lead) * reach);
  }
  return jumped === EMPTY ? belief : belief.doubting(jumped, 'jump');
}
