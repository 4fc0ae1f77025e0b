import { type Assessment, type Concern, GRADE, type Grade } from '../detect/detector.js';
import { EMPTY, has } from '../vitals/signal-set.js';

/** A concern that was raised and hasn't yet been quiet for long enough. */
export interface OpenConcern {
  readonly key: number;
  /** What the caregivers know it as, and for how long. It falls when the danger eases, so that a return is news. */
  grade: Grade;
  raisedMs: number;
  /** What it was known as when it went out of sight. A backlog may yet show that it never left. */
  lostGrade: Grade;
  /** The time of the latest sample that showed it, and whether that is the latest of all. Older ones can't end it. */
  shownAt: number;
  isDue: boolean;
  /** For how long it has been out of sight, and half the time for which it has been milder. */
  easingMs: number;
  /** Whether the previous sample ruled it out. Only time between two such samples counts as quiet. */
  wasQuiet: boolean;
  quietMs: number;
  /** For how long other sensors have worked while none could see it. */
  unseenMs: number;
}

/** One sample, and what the detector made of it. */
export interface Moment {
  readonly time: number;
  readonly elapsedMs: number;
  readonly values: readonly number[];
  readonly assessment: Assessment;
}

/** A danger that turns critical this soon after it was raised is the same slide, and is told only if it lasts that long. */
const SAME_SLIDE_MS = 120_000;
/** A `high` danger is gone once it has been ruled out for this long. A `medium` one often hovers at its limit, and takes longer. */
const HIGH_GONE_MS = 45_000;
const MEDIUM_GONE_MS = 180_000;
/** After this many returns a danger is known to come and go, and a brief absence no longer ends it. */
const MANY_RETURNS = 3;
const RESTLESS_GONE_MS = 110_000;
/** Any danger has eased once it has been out of sight for this long, and a `high` one once it has been milder for twice that. */
const OUT_OF_SIGHT_MS = 300_000;
/** A gap in the data counts for no more than this towards closing a concern unseen. For a `medium` one, a rare reading counts in full. */
const LONGEST_UNSEEN_STEP_MS = 60_000;

export function newConcern(key: number): OpenConcern {
  return {
    key,
    grade: GRADE.change,
    raisedMs: 0,
    lostGrade: GRADE.change,
    shownAt: Number.NaN,
    isDue: false,
    easingMs: 0,
    wasQuiet: false,
    quietMs: 0,
    unseenMs: 0,
  };
}

/** Takes note of a concern that a sample shows, and returns whether it is worse than the caregivers know. */
export function worsens(open: OpenConcern, { grade }: Concern, time: number): boolean {
  if (open.lostGrade > open.grade && time - open.shownAt < OUT_OF_SIGHT_MS) open.grade = open.lostGrade;
  open.lostGrade = GRADE.change;
  open.isDue = true;
  if (!(time < open.shownAt)) open.shownAt = time;
  if (grade <= open.grade || (open.grade === GRADE.high && open.raisedMs < SAME_SLIDE_MS)) return false;
  Object.assign(open, { grade, raisedMs: 0, easingMs: 0, wasQuiet: false, quietMs: 0, unseenMs: 0 });
  return true;
}

/** Moves a concern's clocks on by one sample. `returnCount` is how often the emergency's dangers have come back. */
export function age(open: OpenConcern, { time, elapsedMs, assessment }: Moment, returnCount: number): void {
  if (time < open.shownAt) return;
  const due = assessment.concerns.find(({ key }) => key === open.key);
  const isPresent = due !== undefined || has(assessment.lingering, open.key);
  const isUnseen = !isPresent && has(assessment.unseen, open.key);
  const isQuiet = !isPresent && !isUnseen;
  if (isPresent) open.quietMs = 0;
  if (isQuiet && open.wasQuiet) open.quietMs += assessment.coveredMs;
  const wasHigh = Math.max(open.grade, open.lostGrade) >= GRADE.high;
  const longestStepMs = Math.max(LONGEST_UNSEEN_STEP_MS, wasHigh ? 0 : assessment.coveredMs);
  if (!isUnseen) open.unseenMs = 0;
  else if (assessment.believed !== EMPTY) open.unseenMs += Math.min(elapsedMs, longestStepMs);
  // Time that a backlog goes over again mustn't count twice.
  open.unseenMs = Math.min(open.unseenMs, time - open.shownAt || open.unseenMs);
  open.wasQuiet = isQuiet;
  open.isDue = due !== undefined;
  open.raisedMs = Math.min(open.raisedMs + elapsedMs, SAME_SLIDE_MS);

  const unseenMs = isUnseen ? elapsedMs : elapsedMs - assessment.coveredMs;
  const isMilder = open.grade >= GRADE.high && !(due && due.grade >= GRADE.high);
  ease(
    open,
    unseenMs,
    isMilder ? elapsedMs - unseenMs : 0,
    returnCount < MANY_RETURNS ? HIGH_GONE_MS : RESTLESS_GONE_MS,
  );
  if (isPresent && !isMilder) open.easingMs = 0;
}

/** For a concern that two readings in a row have ruled out, though no time could be counted between them. */
export function countAsGone(open: OpenConcern): void {
  if (open.grade >= GRADE.high) Object.assign(open, { grade: GRADE.medium, lostGrade: GRADE.change, easingMs: 0 });
}

function ease(open: OpenConcern, unseenMs: number, milderMs: number, highGoneMs: number): void {
  open.easingMs += unseenMs + Math.ceil(milderMs / 2);
  const hasEased = open.easingMs >= OUT_OF_SIGHT_MS;
  const isLost = hasEased && unseenMs > 0;
  if (open.quietMs >= highGoneMs) open.lostGrade = GRADE.change;
  else if (isLost && open.grade > GRADE.change) open.lostGrade = open.grade;
  if (open.quietMs >= MEDIUM_GONE_MS || isLost) open.grade = GRADE.change;
  else if (open.grade >= GRADE.high && (hasEased || open.quietMs >= highGoneMs)) open.grade = GRADE.medium;
  else return;
  open.easingMs = 0;
}
