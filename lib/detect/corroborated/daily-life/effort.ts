import { has, signalSet } from '../../../vitals/signal-set.js';
import { AT } from '../../../vitals/signals.js';
import type { Settings } from '../../settings.js';
import type { Belief } from '../belief.js';
import type { Snapshot } from '../intake.js';
import type { MemoryOf } from '../memory.js';

/** What the patient's steps say of their heart and breathing. */
export interface Effort {
  /** Whether they are on the move now. */
  readonly isMoving: boolean;
  /** The highest heart rate that their activity explains, now or lately. 0 if there has been none. */
  readonly explainedRate: number;
  /** Whether a step count shows them to be still. */
  readonly isResting: boolean;
}

export const UNKNOWN_EFFORT: Effort = { isMoving: false, explainedRate: 0, isResting: false };

/** Steps a minute that count as moving, and the heart rates that a stroll and a run can explain. */
const MOVING_STEPS = 30;
const STROLL = { steps: MOVING_STEPS, rate: 165 };
const RUN = { steps: 100, rate: 208 };
/** After the recovery time, what was explained has fallen to this. */
const RECOVERED_RATE = 100;
/** Nobody walks with a heart this slow. */
const SLOWEST_WALKING_RATE = 40;
const RATES = signalSet('hr', 'pulse');

export function trackEffort(
  memory: MemoryOf<'effortRate'>,
  now: Snapshot,
  options: Settings['corroborated']['effort'],
): Effort {
  if (!options.explains || !has(now.known, AT.activity)) return UNKNOWN_EFFORT;
  const steps = has(now.possible, AT.activity) ? now.values[AT.activity] : Number.NaN;
  const isMoving = steps >= MOVING_STEPS;
  const share = Math.min(1, (steps - STROLL.steps) / (RUN.steps - STROLL.steps));
  const fall = ((RUN.rate - RECOVERED_RATE) * now.elapsedMs) / (1000 * options.recoverySeconds);
  const rate = Math.max(memory.effortRate - fall || 0, isMoving ? STROLL.rate + share * (RUN.rate - STROLL.rate) : 0);
  memory.effortRate = rate > RECOVERED_RATE ? Math.fround(rate) : 0;
  return { isMoving, explainedRate: memory.effortRate, isResting: steps < MOVING_STEPS };
}

/** A very slow rate in someone who is walking is a strap that has lost its contact. */
export function doubtSlowWalker({ values }: Snapshot, { isMoving }: Effort, belief: Belief): Belief {
  const isSlow = values[AT.hr] <= SLOWEST_WALKING_RATE || values[AT.pulse] <= SLOWEST_WALKING_RATE;
  const isOtherFaster = values[AT.hr] > SLOWEST_WALKING_RATE || values[AT.pulse] > SLOWEST_WALKING_RATE;
  // Two sensors that agree are believed all the same.
  return isMoving && isSlow && !isOtherFaster && !has(belief.confirmed, AT.hr)
    ? belief.doubting(RATES, 'erratic')
    : belief;
}
