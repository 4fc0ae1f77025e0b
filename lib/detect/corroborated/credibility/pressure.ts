import { EMPTY, has, intersection, signalSet } from '../../../vitals/signal-set.js';
import { AT } from '../../../vitals/signals.js';
import type { Belief } from '../belief.js';
import type { Snapshot } from '../intake.js';
import type { MemoryOf } from '../memory.js';
import { lasted, smoothed } from '../timers.js';

const LINE = signalSet('abpSys', 'abpDia', 'abpMean');
const CUFF_PRESSURES = signalSet('nibpSys', 'nibpDia', 'nibpMean');

/** Pulse pressure as a share of the mean. A beating heart gives about 0.5, and deep shock over 0.2. */
const FLAT_SHAPE = 0.1;
const DAMPED_SHAPE = 0.18;
/** A narrow line is also damped at this share of its own usual shape. */
const NARROW_SHAPE = 0.27;
const DAMPED_SHARE = 0.45;
const LEAST_PULSE_MMHG = 5;
/** A step in the mean of this much, with the pulse pressure as it was, is a transducer that has moved. */
const SHIFT_MMHG = 18;
const SAME_PULSE_SHARE = 0.12;
const STEP_MS = 5000;
const SHIFT_MEMORY_MS = 1_200_000;
/** A flat line outside these was opened to the air or flushed. A stopped circulation settles between them. */
export const STASIS_MMHG = { low: 6, high: 40 } as const;
const HANDLED_MS = 60_000;

const TRIPLES = [
  { sys: AT.abpSys, dia: AT.abpDia, mean: AT.abpMean },
  { sys: AT.nibpSys, dia: AT.nibpDia, mean: AT.nibpMean },
];

/** Gives a pressure that lacks its mean the usual estimate: the heart spends two thirds of each beat at rest. */
export function withMeans(values: readonly number[]): readonly number[] {
  let filled = values;
  for (const { sys, dia, mean } of TRIPLES) {
    if (values[sys] + values[dia] >= 0 && Number.isNaN(values[mean]))
      filled = filled.with(mean, Math.round((values[sys] + 2 * values[dia]) / 3));
  }
  return filled;
}

export function checkCuff({ values }: Snapshot, belief: Belief): Belief {
  const [sys, dia, mean] = [values[AT.nibpSys], values[AT.nibpDia], values[AT.nibpMean]];
  const isImpossible = sys - dia < LEAST_PULSE_MMHG || mean > sys || mean < dia;
  return isImpossible ? belief.rejecting(CUFF_PRESSURES, 'impossible') : belief;
}

type LineMemory = MemoryOf<'lineMean' | 'linePulse' | 'lineShape' | 'lineHandledMs' | 'lineShiftedMs', 'tracks'>;

/** An arterial line is believed while it pulses, in its usual shape, and hasn't stepped to a new level. */
export function checkLine(memory: LineMemory, now: Snapshot, belief: Belief): Belief {
  const line = intersection(LINE, now.known);
  if (line === EMPTY) return belief;
  const { values, coveredMs } = now;
  const mean = values[AT.abpMean];
  const pulse = values[AT.abpSys] - values[AT.abpDia];
  const isFlat = pulse < Math.max(LEAST_PULSE_MMHG, FLAT_SHAPE * mean);
  const isHandled = mean < STASIS_MMHG.low || (isFlat && mean > 1.5 * memory.lineMean);
  memory.lineHandledMs = isHandled ? HANDLED_MS : Math.max(0, memory.lineHandledMs - now.elapsedMs);

  if (isFlat) return belief.rejecting(line, mean === 0 ? 'no reading' : 'no pulsation');
  if (mean > values[AT.abpSys] || mean < values[AT.abpDia]) return belief.rejecting(line, 'impossible');
  if (!has(belief.usable, AT.abpMean) || Number.isNaN(pulse)) return belief;

  // After an outage there is no level to have stepped from.
  if (memory.tracks[AT.abpMean].lostMs > HANDLED_MS || now.elapsedMs > HANDLED_MS) memory.lineMean = Number.NaN;
  const shape = pulse / mean;
  // Once a step has stood for a while, the pulse pressure is allowed its usual wander.
  const leeway = memory.lineShiftedMs >= 2 * STEP_MS ? 3 : 1;
  const isShifted =
    Math.abs(mean - memory.lineMean) >= SHIFT_MMHG &&
    Math.abs(pulse - memory.linePulse) <= leeway * SAME_PULSE_SHARE * memory.linePulse + 2 &&
    coveredMs <= STEP_MS;
  memory.lineShiftedMs = lasted(memory.lineShiftedMs, isShifted, coveredMs, 4 * STEP_MS);
  if (shape < DAMPED_SHAPE || shape < Math.min(DAMPED_SHARE * memory.lineShape, NARROW_SHAPE))
    return belief.doubting(LINE, 'damped');
  if (isShifted) {
    // In case the step was real, the new level is accepted in the end.
    memory.lineMean = smoothed(memory.lineMean, mean, coveredMs, SHIFT_MEMORY_MS);
    return belief.doubting(LINE, 'shifted');
  }
  memory.lineMean = smoothed(memory.lineMean, mean, coveredMs, 4000);
  memory.linePulse = smoothed(memory.linePulse, pulse, coveredMs, 4000);
  memory.lineShape = smoothed(memory.lineShape, shape, coveredMs, 900_000);
  return belief;
}
