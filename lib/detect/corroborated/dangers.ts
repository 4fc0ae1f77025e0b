import {
  adding,
  EMPTY,
  has,
  hasAny,
  intersection,
  membersOf,
  only,
  type RowSet,
  union,
  without,
} from '../../vitals/signal-set.js';
import { AT } from '../../vitals/signals.js';
import { GRADE, type Grade } from '../detector.js';
import type { Settings } from '../settings.js';
import type { Reading } from './best-readings.js';
import { type Excuse, excuseFor } from './daily-life/excuses.js';
import { isSpot } from './intake.js';
import {
  CRITICAL_LIMITS,
  DANGER_NAMES,
  DANGERS,
  type Danger,
  type DangerName,
  type Delays,
  LIMIT_NAMES,
  LIMITS,
} from './limits.js';
import { MEASURE_AT } from './measures.js';
import type { MemoryOf } from './memory.js';
import type { Picture } from './picture.js';
import { lasted } from './timers.js';

/** A patient's limit, ready for use: delays are in milliseconds, and "never" is infinite. */
interface Tier extends Record<keyof Delays, number> {
  readonly row: number;
  readonly limit: number;
  readonly grade: Grade;
  readonly longestMs: number;
  /** The least delay under each excuse. */
  readonly excused: Readonly<Record<NonNullable<Excuse>, number>>;
  /** The most that its clock needs to reach. */
  readonly mostMs: number;
}

export interface Watch {
  readonly name: DangerName;
  /** Its position in the table of dangers. */
  readonly danger: number;
  readonly measure: number;
  /** 1 if high values are dangerous, -1 if low ones are. */
  readonly sign: number;
  readonly supportedBy: RowSet;
  readonly margin: number;
  readonly tiers: readonly Tier[];
  /** The limit that is passed first, times `sign`, and the tiers' rows. They let a calm sample skip the tiers. */
  readonly mildest: number;
  readonly rows: RowSet;
}

/** A spot reading counts as having lasted this long. */
const SPOT_CREDIT_MS = 300_000;
const PRICK_CADENCE_MS = 1_200_000;
const RECOVERED_POINTS = 3;
const UNSEEN_SLOWDOWN = 4;
const SUNK_SHARE = 0.7;

export function watchesOf({ limits, corroborated: { stages, effort } }: Settings): Watch[] {
  const inMs = (seconds: number | null): number =>
    seconds === null ? Number.POSITIVE_INFINITY : stages.persistence ? seconds * 1000 : 0;
  return DANGER_NAMES.map((name, danger) => {
    const { measure, side, supportedBy, margin = 0 }: Danger = DANGERS[name];
    const tiers = LIMIT_NAMES.flatMap((limitName, row): Tier[] => {
      const { limit, priority, ...seconds } = limits[limitName];
      if (LIMITS[limitName].danger !== name || limit === null || !stages.limits) return [];
      // More corroboration never means a longer wait.
      const doubted = inMs(seconds.doubted);
      const alone = Math.min(inMs(seconds.alone), doubted);
      const confirmed = stages.corroboration ? Math.min(inMs(seconds.confirmed), alone) : alone;
      const supported = stages.corroboration ? Math.min(inMs(seconds.supported), confirmed) : alone;
      const longestMs = Math.max(0, ...[alone, confirmed, supported].filter(Number.isFinite));
      const grade =
        priority === 'medium' ? GRADE.medium : CRITICAL_LIMITS.includes(limitName) ? GRADE.critical : GRADE.high;
      const possible = inMs(seconds.excusable);
      const [resting, moving] = [effort.restingSeconds, effort.movingSeconds].map((each) =>
        Math.min(inMs(each), possible),
      );
      const excused = {
        explained: Number.POSITIVE_INFINITY,
        possible,
        resting: Math.max(resting, Math.min(possible, 2 * alone)),
        moving,
      };
      const mostMs = Math.max(longestMs, ...Object.values(excused).filter(Number.isFinite));
      return [{ row, limit, grade, doubted, alone, confirmed, supported, longestMs, excused, mostMs }];
    });
    const supporters = supportedBy.reduce((set: RowSet, other) => adding(set, MEASURE_AT[other]), EMPTY);
    const sign = side === 'high' ? 1 : -1;
    const mildest = Math.min(...tiers.map(({ limit }) => sign * limit));
    const rows = tiers.reduce((set, { row }) => adding(set, row), EMPTY);
    return { name, danger, measure: MEASURE_AT[measure], sign, supportedBy: supporters, margin, tiers, mildest, rows };
  });
}

export type Standing = 'clear' | 'unseen' | 'lingering' | Grade;

type DangerMemory = MemoryOf<'pastLimitMs' | 'runningLimits' | 'limitsRaisedAt', 'baselines' | 'tracks'>;

/** The limits on SpO2 are "under 90" and the like. */
function comparable({ value, source }: Reading): number {
  return source === AT.spo2 ? Math.floor(value) : value;
}

/** Whether there is nothing to time: the reading is within every limit, and has been. Most samples end here. */
export function isAtRest({ runningLimits, limitsRaisedAt }: DangerMemory, reading: Reading, watch: Watch): boolean {
  const isPast = watch.sign * comparable(reading) >= watch.mildest;
  return !isPast && !hasAny(runningLimits, watch.rows) && Number.isNaN(limitsRaisedAt[watch.danger]);
}

/** Runs one danger's clocks, and says whether any has run out. */
export function watchDanger(memory: DangerMemory, picture: Picture, watch: Watch): Standing {
  const reading = picture.readings[watch.measure];
  // On an arterial line the mean is the better guide: damping lowers the systolic first.
  const isMoot = watch.sign < 0 && reading.source === AT.abpSys && has(picture.belief.usable, AT.abpMean);
  const compared = comparable(reading);
  let standing: Standing = reading.isSound ? 'clear' : 'unseen';
  // A limit that was moved after the alarm doesn't show that the patient is better.
  const isPastOldLimit = !isMoot && watch.sign * (compared - memory.limitsRaisedAt[watch.danger]) >= 0;
  if (isPastOldLimit && !(watch.sign * compared >= watch.mildest)) standing = 'unseen';
  const isNearLimit = !isMoot && watch.sign * (compared - memory.limitsRaisedAt[watch.danger]) >= -watch.margin;
  if (isNearLimit && standing === 'clear' && watch.margin > 0) standing = 'lingering';
  if (reading.isSound && !isNearLimit) memory.limitsRaisedAt[watch.danger] = Number.NaN;
  const excuse = excuseFor(picture, watch.measure, watch.sign);
  for (const tier of watch.tiers) {
    const isPast = watch.sign * (compared - tier.limit) >= 0 && !isMoot && excuse !== 'explained';
    if (!isPast && memory.pastLimitMs[tier.row] === 0) continue;
    const footing = footingOf(memory, picture, watch);
    const usualMs = footing === 'doubted' && Number.isFinite(tier.doubted) ? tier.longestMs : tier[footing];
    // Distress that another sensor shows has no harmless cause, except that every dip in oxygen rouses the heart.
    const isExcused = footing !== 'supported' || watch.measure === MEASURE_AT.spo2;
    const delayMs = excuse && isExcused ? Math.max(usualMs, tier.excused[excuse]) : usualMs;
    const pastMs = advance(memory, picture, watch, tier, isPast, footing, delayMs);
    memory.pastLimitMs[tier.row] = pastMs;
    memory.runningLimits =
      pastMs > 0 ? adding(memory.runningLimits, tier.row) : without(memory.runningLimits, only(tier.row));
    if (isPast && pastMs >= delayMs)
      standing = typeof standing === 'number' && standing > tier.grade ? standing : tier.grade;
    else if (isPast && standing === 'clear') standing = 'lingering';
  }
  if (typeof standing === 'number') memory.limitsRaisedAt[watch.danger] = watch.sign * watch.mildest;
  return standing;
}

/** For how long readings have shown the danger. The clock of a spot reading or a doubted one isn't true time. */
export function knownPastMs(memory: DangerMemory, { now, readings }: Picture, { measure, tiers }: Watch): number {
  const { source, trust } = readings[measure];
  const isTimed = measure === MEASURE_AT.glucose ? !isPrick(memory, source) : !isSpot(memory, now.sensors, source);
  if (!isTimed || trust === 'doubted') return 0;
  const creditMs = measure === MEASURE_AT.glucose ? SPOT_CREDIT_MS : 0;
  return Math.max(...tiers.map(({ row }) => memory.pastLimitMs[row])) - creditMs;
}

/** A finger prick, unlike a glucose monitor's reading, isn't repeated in time to wait for. */
function isPrick({ tracks }: DangerMemory, source: number): boolean {
  return source === AT.glucose && !(tracks[source].cadenceMs < PRICK_CADENCE_MS);
}

/** Which column of the limits table applies. */
function footingOf({ baselines }: DangerMemory, picture: Picture, watch: Watch): keyof Delays {
  const { value, source, trust } = picture.readings[watch.measure];
  const isSupported = supportersOf(picture, watch) !== EMPTY;
  if (trust !== 'doubted') return isSupported ? 'supported' : trust;
  // Shock narrows the pulse pressure as a damped line does, but damping alone moves neither the rest of the body nor the mean.
  const hasSunk = source === AT.abpMean && value <= SUNK_SHARE * baselines[watch.measure]?.level;
  const flaw = picture.belief.flawOf(source);
  const isBorneOut = flaw === 'damped' ? isSupported || hasSunk : flaw === 'shifted' && isSupported;
  return isBorneOut ? 'alone' : 'doubted';
}

function advance(
  memory: DangerMemory,
  picture: Picture,
  { measure }: Watch,
  tier: Tier,
  isPast: boolean,
  footing: keyof Delays,
  delayMs: number,
): number {
  const { value, source } = picture.readings[measure];
  const soFarMs = memory.pastLimitMs[tier.row];
  // A reading that jumped and then stays was true all along, so its time counts in full. Not so these, whose
  // sensors stay low for as long as they are out in the air, or lain on.
  const staysWrong = measure === MEASURE_AT.temperature || measure === MEASURE_AT.glucose;
  const isDiscounted = footing === 'doubted' && (picture.belief.flawOf(source) !== 'jump' || staysWrong);
  const weight = isDiscounted && tier.doubted > 0 ? tier.longestMs / tier.doubted : 1;
  // Losing sight of a danger is no recovery, so its clock runs down only slowly.
  if (Number.isNaN(value) || weight === 0)
    return Math.max(0, soFarMs - Math.ceil(picture.now.elapsedMs / UNSEEN_SLOWDOWN));
  const isSpotReading = isSpot(memory, picture.now.sensors, source);
  if (isSpotReading && !isPast) return 0;
  // A dip that recovers is over, and the next starts afresh.
  if (!isPast && tier.excused.possible > 0 && measure === MEASURE_AT.spo2 && value > tier.limit + RECOVERED_POINTS)
    return 0;
  const mostMs = Number.isFinite(delayMs) ? Math.max(delayMs, tier.longestMs) : tier.mostMs;
  const pastMs = lasted(soFarMs, isPast, Math.ceil(picture.now.coveredMs * weight), mostMs);
  if (isSpotReading)
    return Math.max(pastMs, Math.min(isPrick(memory, source) ? mostMs : Math.ceil(SPOT_CREDIT_MS * weight), mostMs));
  // Only a new reading can run the clock out. One that is being held may be the last before a dropout.
  return soFarMs < delayMs && !has(picture.now.fresh, source) ? Math.min(pastMs, Math.max(delayMs - 1, 0)) : pastMs;
}

/** The measures in distress that bear out a danger, and that rest on a sensor other than the danger's own. */
export function supportersOf({ now, readings, departures }: Picture, { measure, supportedBy }: Watch): RowSet {
  const isApart = (other: number): boolean =>
    now.sensors.countSensors(union(readings[measure].witnesses, readings[other].witnesses)) >= 2;
  return membersOf(intersection(departures.distressed, supportedBy)).filter(isApart).reduce(adding, EMPTY);
}
