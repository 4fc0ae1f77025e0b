import { type Assessment, type Concern, GRADE, type Grade } from '../detect/detector.js';
import { EMPTY, has } from '../vitals/signal-set.js';

/** A concern that was raised and hasn't yet been quiet for long enough. */
export interface OpenConcern {
  readonly key: number;
  /** What the caregivers know it as, and for how long. It falls when the danger eases, so that a return is news. */
  grade: Grade;
  raisedMs: number;
  /** Whether the latest sample showed it. */
  isDue: boolean;
  /** For how long it has been out of sight, and half the time for which it has been milder. */
  easingMs: number;
  /** Whether the previous sample ruled it out. Only time between two such samples counts as quiet. */
  wasQuiet: boolean;
  quietMs: number;
  /** For how long other sensors have worked while none could see it. */
  unseenMs: number;
}

/** A danger that turns critical this soon after it was raised is the same slide, and is told only if it lasts that long. */
const SAME_SLIDE_MS = 120_000;
/** A `high` danger is gone once it has been ruled out for this long. A `medium` one often hovers at its limit, and takes longer. */
const HIGH_GONE_MS = 45_000;
const MEDIUM_GONE_MS = 180_000;
/** Any danger has eased once it has been out of sight for this long, and a `high` one once it has been milder for twice that. */
const OUT_OF_SIGHT_MS = 300_000;
/** A gap in the data counts for no more than this towards closing a concern unseen. */
const LONGEST_UNSEEN_STEP_MS = 60_000;

export function newConcern(key: number): OpenConcern {
  return { key, grade: GRADE.change, raisedMs: 0, isDue: false, easingMs: 0, wasQuiet: false, quietMs: 0, unseenMs: 0 };
}

/** Takes note of a concern that is due, and returns whether it is worse than the caregivers know. */
export function worsens(open: OpenConcern, { grade }: Concern): boolean {
  open.isDue = true;
  if (grade <= open.grade || (open.grade === GRADE.high && open.raisedMs < SAME_SLIDE_MS)) return false;
  Object.assign(open, { grade, raisedMs: 0, easingMs: 0, wasQuiet: false, quietMs: 0, unseenMs: 0 });
  return true;
}

/** Moves a concern's clocks on by one sample. */
export function age(open: OpenConcern, assessment: Assessment, elapsedMs: number, isRepeat: boolean): void {
  const due = assessment.concerns.find(({ key }) => key === open.key);
  const isPresent = due !== undefined || has(assessment.lingering, open.key);
  const isUnseen = !isPresent && has(assessment.unseen, open.key);
  const isQuiet = !isPresent && !isUnseen;
  if (isPresent) open.quietMs = 0;
  if (isQuiet && open.wasQuiet) open.quietMs += assessment.coveredMs;
  if (!isUnseen) open.unseenMs = 0;
  else if (assessment.believed !== EMPTY && !isRepeat) open.unseenMs += Math.min(elapsedMs, LONGEST_UNSEEN_STEP_MS);
  open.wasQuiet = isQuiet;
  open.isDue = due !== undefined;
  open.raisedMs = Math.min(open.raisedMs + elapsedMs, SAME_SLIDE_MS);
  const unseenMs = isUnseen ? elapsedMs : elapsedMs - assessment.coveredMs;
  const isMilder = open.grade >= GRADE.high && !(due && due.grade >= GRADE.high);
  ease(open, unseenMs, isMilder ? elapsedMs - unseenMs : 0);
  if (isPresent && !isMilder) open.easingMs = 0;
}

function ease(open: OpenConcern, unseenMs: number, milderMs: number): void {
  open.easingMs += unseenMs + Math.ceil(milderMs / 2);
  const hasEased = open.easingMs >= OUT_OF_SIGHT_MS;
  if (open.quietMs >= MEDIUM_GONE_MS || (hasEased && unseenMs > 0)) open.grade = GRADE.change;
  else if (open.grade >= GRADE.high && (hasEased || open.quietMs >= HIGH_GONE_MS)) open.grade = GRADE.medium;
  else return;
  open.easingMs = 0;
}
