import { adding, EMPTY, only } from '../../../vitals/signal-set.js';
import { AT } from '../../../vitals/signals.js';
import { describeReading } from '../../../vitals/wording.js';
import { type Concern, GRADE, NONE } from '../../detector.js';
import type { Settings } from '../../settings.js';
import { type Findings, NOTHING } from '../findings.js';
import { MEASURE_AT } from '../measures.js';
import type { MemoryOf } from '../memory.js';
import type { Picture } from '../picture.js';
import { reviewDecline } from './decline.js';
import { reviewDips } from './dips.js';
import { reviewFastRate } from './fast-at-rest.js';
import type { Review } from './review.js';
import { reviewWeight } from './weight.js';

const KEYS = { chaos: 30, dips: 29, fastRate: 28, decline: 27, weight: 26, grave: 25 } as const;
/** The usual limit of `spo2Low`. A patient whose own is lower has a lower target. */
export const LOW_SPO2 = 89;

export function chaosFindings(
  memory: MemoryOf<never, 'baselines'>,
  { course, readings }: Picture,
  isInArrest: boolean,
): Findings {
  const { value, isSound, source } = readings[MEASURE_AT.rate];
  if (course.chaos === 'none')
    return isSound ? NOTHING : { concerns: NONE, lingering: EMPTY, unseen: only(KEYS.chaos) };
  if (course.chaos === 'begun' || isInArrest || !isSound || source !== AT.hr)
    return { concerns: NONE, lingering: only(KEYS.chaos), unseen: EMPTY };
  const explain = (): string =>
    `Chaotic heart rhythm, which may be malignant: ${describeReading('hr', value, memory.baselines[MEASURE_AT.rate].level)}, and swinging as it never has; check the patient now.`;
  return {
    concerns: [{ key: KEYS.chaos, grade: GRADE.high, signals: only(AT.hr), explain }],
    lingering: EMPTY,
    unseen: EMPTY,
  };
}

/** The slow rules, as far as the settings use them. */
export function reviewFindings(
  memory: MemoryOf<'rhythm' | 'dips' | 'decline' | 'weights', 'baselines'>,
  { now, readings, effort, isDipping }: Picture,
  { limits, corroborated: { dips, decline } }: Settings,
  time: number,
): Findings {
  let concerns: readonly Concern[] = NONE;
  let lingering = EMPTY;
  let unseen = EMPTY;
  // A rule that was switched off can't say that its cause has gone.
  const note = (key: number, review: Review = 'unseen'): void => {
    if (review === 'unseen') unseen = adding(unseen, key);
    else if (review === 'lingering') lingering = adding(lingering, key);
    else if (review !== 'clear') concerns = [...concerns, { key, grade: GRADE.medium, isReview: true, ...review }];
  };
  const lowSpo2 = limits.spo2Low.limit ?? LOW_SPO2;
  const usualRate = memory.decline?.trends[0]?.usual.find(Number.isFinite) ?? Number.NaN;
  note(
    KEYS.dips,
    dips.reviewSeconds === null
      ? undefined
      : reviewDips(memory.dips, readings[MEASURE_AT.spo2], lowSpo2, 1000 * dips.reviewSeconds),
  );
  note(
    KEYS.fastRate,
    decline.fastRate === null
      ? undefined
      : reviewFastRate(memory.rhythm, now, readings[MEASURE_AT.rate], effort, decline.fastRate, usualRate),
  );
  const [slow, grave] = decline.raises
    ? reviewDecline(memory, { now, time, readings, effort, isDipping, hasLowTarget: lowSpo2 < LOW_SPO2 })
    : [];
  note(KEYS.decline, slow);
  note(KEYS.grave, grave);
  note(KEYS.weight, decline.weightGainKg === null ? undefined : reviewWeight(memory, now, decline.weightGainKg));
  return { concerns, lingering, unseen };
}

/** Whether any rule of daily life is in use, and what stands for their findings if none is. */
export function usesDailyLife({ arrest, effort, chaos, dips, decline }: Settings['corroborated']): boolean {
  const values = [dips.reviewSeconds, decline.fastRate, decline.weightGainKg];
  return (
    arrest.needsWarning || effort.explains || chaos.raises || decline.raises || values.some((value) => value !== null)
  );
}

export const NO_DAILY_LIFE: Findings = {
  concerns: NONE,
  lingering: EMPTY,
  unseen: Object.values(KEYS).reduce(adding, EMPTY),
};
