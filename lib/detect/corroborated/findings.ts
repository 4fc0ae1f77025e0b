import { adding, EMPTY, only, union } from '../../vitals/signal-set.js';
import { AT } from '../../vitals/signals.js';
import { type Assessment, type Concern, GRADE, NONE, type Scores } from '../detector.js';
import type { Settings } from '../settings.js';
import { findArrest, findLostPulse, seesHeartbeat } from './arrest.js';
import { changedSignals, isCorroboratedChange } from './change.js';
import { isAtRest, knownPastMs, type Watch, watchDanger } from './dangers.js';
import { isSpot } from './intake.js';
import type { MemoryOf } from './memory.js';
import type { Picture } from './picture.js';
import { explainArrest, explainChange, explainDanger } from './reasons.js';
import { lasted } from './timers.js';

type Options = Settings['corroborated'];

/** What one kind of rule makes of a sample. The sets hold concerns' keys. */
export type Findings = Pick<Assessment, 'concerns' | 'lingering' | 'unseen'>;

// The concerns' keys. 0 is the published detectors', and the dangers follow these in their table's order.
// Those of daily life count down from 30.
const ARREST = 1;
const CHANGE = 2;
const FIRST_DANGER = 3;

/** In fibrillation the rate comes and goes, so after a warning a stray beat undoes little of the time without one. */
const FLICKER_RATE = 0.25;

export const NOTHING: Findings = { concerns: NONE, lingering: EMPTY, unseen: EMPTY };
const ARREST_UNSEEN: Findings = { concerns: NONE, lingering: EMPTY, unseen: only(ARREST) };
const CHANGE_UNSEEN: Findings = { concerns: NONE, lingering: EMPTY, unseen: only(CHANGE) };

export function arrestFindings(
  memory: MemoryOf<'arrestMs', 'tracks' | 'baselines' | 'lateRate' | 'patchyBreathingMs' | 'lineHandledMs'>,
  { now, belief, course }: Picture,
  { arrest: delays, stages }: Options,
): Findings {
  const hasWarned = course.hasWarned || memory.arrestMs > 0;
  const arrest = !stages.arrest
    ? undefined
    : (findArrest(memory, now, belief, !delays.needsWarning || course.hasWarned) ??
      (delays.needsWarning && hasWarned ? findLostPulse(memory, now) : undefined));
  const longestMs = Math.max(delays.alone, delays.corroborated) * 1000;
  memory.arrestMs = lasted(
    memory.arrestMs,
    arrest !== undefined,
    now.coveredMs,
    longestMs,
    delays.needsWarning ? FLICKER_RATE : undefined,
  );
  if (!arrest) return seesHeartbeat(belief) ? NOTHING : ARREST_UNSEEN;
  const seconds = arrest.isCorroborated && stages.corroboration ? delays.corroborated : delays.alone;
  const canWait = stages.persistence && !isSpot(memory, now.sensors, AT.hr);
  const lingering = only(ARREST);
  if (canWait && memory.arrestMs < seconds * 1000) return { concerns: NONE, lingering, unseen: EMPTY };
  const explain = (): string => explainArrest(memory, now, arrest);
  return {
    concerns: [{ key: ARREST, grade: GRADE.critical, signals: arrest.signals, explain }],
    lingering,
    unseen: EMPTY,
  };
}

export function dangerFindings(
  memory: MemoryOf<'pastLimitMs' | 'runningLimits' | 'limitsRaisedAt', 'tracks' | 'baselines'>,
  picture: Picture,
  watches: readonly Watch[],
  isInArrest: boolean,
): Findings {
  let concerns: readonly Concern[] = NONE;
  let lingering = EMPTY;
  let unseen = EMPTY;
  for (let i = 0; i < watches.length; i++) {
    const watch = watches[i];
    const key = FIRST_DANGER + i;
    const reading = picture.readings[watch.measure];
    if (isAtRest(memory, reading, watch)) {
      if (!reading.isSound) unseen = adding(unseen, key);
      continue;
    }
    const standing = watchDanger(memory, picture, watch);
    if (standing === 'clear') continue;
    if (standing === 'unseen') unseen = adding(unseen, key);
    // Nothing is graver than an arrest, so what follows from one is no news.
    else if (standing === 'lingering' || isInArrest) lingering = adding(lingering, key);
    else {
      const explain = (): string => explainDanger(memory, picture, watch, knownPastMs(memory, picture, watch));
      concerns = [...concerns, { key, grade: standing, signals: reading.witnesses, explain }];
    }
  }
  return { concerns, lingering, unseen };
}

export function changeFindings(
  memory: MemoryOf<'changeMs', 'baselines'>,
  picture: Picture,
  { change, stages }: Options,
  scores?: Scores,
): Findings {
  if (!stages.change) return NOTHING;
  const delayMs = stages.persistence ? change.seconds * 1000 : 0;
  const isChanged = isCorroboratedChange(memory, picture, change, scores);
  memory.changeMs = lasted(memory.changeMs, isChanged, picture.now.coveredMs, delayMs);
  if (picture.belief.believed === EMPTY) return CHANGE_UNSEEN;
  if (!isChanged || memory.changeMs < delayMs) return NOTHING;
  const explain = (): string => explainChange(memory, picture);
  return {
    concerns: [{ key: CHANGE, grade: GRADE.change, signals: changedSignals(picture), explain }],
    lingering: EMPTY,
    unseen: EMPTY,
  };
}

/** Keeps the concerns in order: the gravest first, and otherwise as they were found. */
export function combined(first: Findings, second: Findings): Findings {
  if (first === NOTHING && second.concerns.length < 2) return second;
  if (second === NOTHING) return first;
  return {
    concerns:
      second.concerns.length === 0
        ? first.concerns
        : [...first.concerns, ...second.concerns].sort((a, b) => b.grade - a.grade),
    lingering: union(first.lingering, second.lingering),
    unseen: union(first.unseen, second.unseen),
  };
}
