import { DAY_MS } from './containers/days.js';
import { quoted, RecordingError } from './recording.js';
import type { Warnings } from './warnings.js';

const [MINUTE_MS, HOUR_MS] = [60_000, 3_600_000];

/** Hours ahead of UTC. IST is left out, since India, Ireland and Israel all use it. CST is taken as America's, and BST as Britain's. */
// biome-ignore format: a table
const ABBREVIATIONS: Readonly<Record<string, number>> = {
  HST: -10, AKST: -9, AKDT: -8, PST: -8, PDT: -7, MST: -7, MDT: -6, CST: -6, CDT: -5, EST: -5, EDT: -4, AST: -4, ADT: -3,
  NST: -3.5, NDT: -2.5, BRT: -3, UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3,
  SAST: 2, MSK: 3, SGT: 8, HKT: 8, AWST: 8, JST: 9, KST: 9, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13,
};

/** How far ahead of UTC an abbreviation or an offset such as `+05:30` is. */
export function fixedOffsetMs(zone: string): number | undefined {
  if (Object.hasOwn(ABBREVIATIONS, zone)) return ABBREVIATIONS[zone] * HOUR_MS;
  const [, sign, hours, minutes = '0'] = /^(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?$/i.exec(zone) ?? [];
  return sign === undefined ? undefined : Number(`${sign}1`) * (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS);
}

const zones = new Map<string, (time: number) => number>();

/** A zone's offset at any moment. Asking `Intl` is slow, and no zone changes but on a quarter of an hour. */
export function offsetsOf(zone: string): (time: number) => number {
  const fixed = fixedOffsetMs(zone);
  if (fixed !== undefined) return () => fixed;
  const cached = zones.get(zone);
  if (cached) return cached;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' });
  } catch (cause) {
    throw new RecordingError(`${quoted(zone)} is not a time zone. Give one like America/New_York or +02:00.`, {
      cause,
    });
  }
  const known = new Map<number, number>();
  const offsetAt = (time: number): number => {
    const quarter = Math.floor(time / (15 * MINUTE_MS));
    if (known.size > 100_000) known.clear();
    const offset = known.get(quarter) ?? fixedOffsetMs(/GMT([+-]\d\d:\d\d)?/.exec(format.format(time))?.[0] ?? '') ?? 0;
    known.set(quarter, offset);
    return offset;
  };
  zones.set(zone, offsetAt);
  return offsetAt;
}

/**
 * Turns one patient's local times, in the file's order, into true ones. Of an hour that comes twice, it takes the
 * time that keeps the rows' pace. `direction` is -1 if the newest row is first.
 */
export function wallClock(zone: string, direction: number): (local: number) => number {
  const offsetAt = offsetsOf(zone);
  let [previous, stepMs] = [Number.NaN, 0];
  return (local) => {
    if (!Number.isFinite(local)) return local;
    const day = local - (local % DAY_MS);
    const [before, after] = [offsetAt(day - DAY_MS), offsetAt(day + 2 * DAY_MS)];
    const possible =
      before === after ? [] : [local - before, local - after].filter((time) => time + offsetAt(time) === local);
    const [first = local - before, second = first] = direction < 0 ? possible.reverse() : possible;
    const expected = previous + stepMs;
    const time = Math.abs(second - expected) < Math.abs(first - expected) ? second : first;
    [previous, stepMs] = [time, time - previous || 0];
    return time;
  };
}

/** The same with no zone to go by: an hour of the night that the rows run through twice is unwound, and one that they skip is only told of. */
export function guessedClock(direction: number, warnings: Warnings): (local: number) => number {
  let [previous, paceMs, shiftMs] = [Number.NaN, Number.NaN, 0];
  const when = (time: number): string => new Date(time).toISOString().slice(0, 16);
  return (local) => {
    if (Number.isNaN(local)) return local;
    let stepMs = direction * (local - previous);
    const [earlier, later] = direction < 0 ? [local, previous] : [previous, local];
    if (Math.abs(stepMs) >= HOUR_MS / 2 && paceMs > 0 && paceMs <= HOUR_MS / 2 && later % DAY_MS < 4.5 * HOUR_MS) {
      const isSameHour = Math.floor(earlier / HOUR_MS) === Math.floor(later / HOUR_MS);
      if (stepMs < 0 && isSameHour && stepMs + HOUR_MS <= Math.max(HOUR_MS / 4, 1.5 * paceMs)) {
        shiftMs += direction * HOUR_MS;
        stepMs += HOUR_MS;
        warnings.say(
          `the clock goes back an hour at ${when(later)}, which is taken as the end of summer time. --zone makes sure.`,
        );
      } else if (Math.abs(stepMs - HOUR_MS - paceMs) <= paceMs / 2 && later % HOUR_MS < stepMs - HOUR_MS)
        warnings.doubt(
          `the clock jumps by exactly an hour at ${when(later)}, which is read as a gap. If summer time began, give the zone, as in --zone America/New_York.`,
        );
    }
    if (stepMs !== 0) paceMs = stepMs;
    previous = local;
    return local + shiftMs;
  };
}
