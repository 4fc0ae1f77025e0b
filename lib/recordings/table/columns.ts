import { suggestion } from '../../suggest.js';
import { isSignalName, SIGNAL_NAMES, SIGNALS, type SignalName } from '../../vitals/signals.js';
import { type Meaning, meaningOf } from '../names.js';
import { type ColumnMap, quoted, RecordingError, type RecordingOptions } from '../recording.js';
import { type Conversion, conversionFor, LEAST_ARTERIAL_MMHG } from '../units.js';
import { type Header, isPairTitle, mappedColumn } from './header.js';
import { readingIn, unitIn } from './numbers.js';
import { firstOf, type Survey } from './survey.js';

/** Where a signal's readings are. */
export interface Source {
  readonly signal: SignalName;
  readonly at: number;
  /** Which side of "120/80" it is. */
  readonly part?: number;
  readonly conversion?: Conversion;
}

interface Candidate extends Meaning {
  readonly at: number;
}

/** Doubt about these doesn't keep the rest of a file from being read. */
const SIDE_SIGNALS: readonly SignalName[] = ['activity', 'weight', 'glucose'];

/** What `--map` says of each column that it names. */
export function mappedColumns({ titles }: Header, map: ColumnMap): Map<number, string> {
  return new Map(
    map.map(([name, target]) => {
      const at = mappedColumn(titles, name);
      if (at < 0)
        throw new RecordingError(
          `--map names the column ${quoted(name)}, which isn't there.${suggestion(name, titles)}`,
        );
      return [at, target];
    }),
  );
}

/** Chooses one column for each signal. */
export function sourcesOf(
  header: Header,
  survey: Survey,
  mapped: ReadonlyMap<number, string>,
  warn: RecordingOptions['warn'],
): Source[] {
  const { titles, units } = header;
  const candidates = titles.flatMap((title, at): Candidate[] => {
    const target = mapped.get(at);
    const meaning =
      target === undefined ? meaningOf(title) : isSignalName(target) ? { signal: target, rank: -1 } : undefined;
    return meaning ? [{ ...meaning, at }] : [];
  });
  // The first weight or glucose may be far down.
  const unitOf = ({ signal, at }: Candidate): string =>
    units[at] ||
    unitIn(
      (signal === 'weight' || signal === 'glucose' ? firstOf(survey.column(at), 1)[0] : survey.firstRows[0]?.[at]) ??
        '',
    );
  const conversionOf = (each: Candidate): ReturnType<typeof conversionFor> =>
    conversionFor(each.signal, unitOf(each), (share) => survey.typical(each.at, each.signal, share), titles[each.at]);
  // Whoever asks for "SpO2 2" means "Pulse 2" too.
  const numbers = [...mapped].flatMap(([at, target]) =>
    isSignalName(target) ? (meaningOf(titles[at])?.number ?? []) : [],
  );

  const sources = SIGNAL_NAMES.flatMap((signal): Source[] => {
    const own = candidates.filter(
      (each) => each.signal === signal && (each.rank < 0 || conversionOf(each) !== 'foreign'),
    );
    const chosen = choose(own, header, survey, numbers, conversionOf, warn);
    if (chosen?.signal === 'weight' && unitOf(chosen) === '')
      warn?.(
        `${quoted(titles[chosen.at])} has no unit, and is taken as kg. If it is in pounds, add "(lb)" to its title.`,
      );
    const conversion = chosen && conversionOf(chosen);
    return chosen ? [{ signal, at: chosen.at, conversion: conversion === 'foreign' ? undefined : conversion }] : [];
  });
  const pair = titles.findIndex(
    (title, at) => !mapped.has(at) && isPairTitle(title) && firstOf(survey.column(at), 1)[0]?.includes('/'),
  );
  if (pair >= 0 && !sources.some(({ signal }) => signal === 'nibpSys' || signal === 'nibpDia')) {
    sources.push({ signal: 'nibpSys', at: pair, part: 0 }, { signal: 'nibpDia', at: pair, part: 1 });
  }
  if (sources.length === 0)
    throw new RecordingError('No column holds a vital sign in a known unit. Say what one holds with --map "TITLE=hr".');
  return sources.sort((a, b) => a.at - b.at);
}

function choose(
  all: readonly Candidate[],
  { titles }: Header,
  survey: Survey,
  numbers: readonly string[],
  conversionOf: (candidate: Candidate) => ReturnType<typeof conversionFor>,
  warn: RecordingOptions['warn'],
): Candidate | undefined {
  const isActivity = all[0]?.signal === 'activity';
  if (all.length === 1 && all[0].rank <= 0 && !isActivity) return all[0];
  const hasReadings = ({ at, signal, rank }: Candidate): boolean =>
    rank < 0 ||
    survey.typical(at, signal) >= (rank > 0 && SIGNALS[signal].sensor === 'arterial-line' ? LEAST_ARTERIAL_MMHG : 0);
  const live = all.filter(hasReadings);
  // No steps at all are readings, but "walking" and "asleep" aren't.
  const startsWithNumber = ({ at }: Candidate): boolean => readingIn(firstOf(survey.column(at), 1)[0] ?? '') >= 0;
  if (live.length === 0) return all.find(isActivity ? startsWithNumber : ({ rank }) => rank === 0);
  const rank = Math.min(...live.map((each) => each.rank));
  const best = live.filter((each) => each.rank === rank);
  const [first, second] = best;
  const asked = best.find(({ number }) => number !== undefined && numbers.includes(number));
  const readingsOf = ({ at, signal }: Candidate): string => firstOf(survey.readings(at, signal), 1000).join();
  const isCopy = (other: Candidate): boolean => readingsOf(other) === readingsOf(first);
  // VSCapture heads two columns "RR": the breathing rate by CO2 first, and then the ventilator's.
  const isVsCapture = first.signal === 'resp' && best.every(({ at }) => titles[at] === 'RR');
  if (asked || isVsCapture || best.every(isCopy)) return asked ?? first;
  // Scales and meters export one reading in two units.
  const unconverted = best.filter((each) => !conversionOf(each));
  if ((first.signal === 'weight' || first.signal === 'glucose') && unconverted.length === 1) return unconverted[0];
  const name = titles[second.at] === titles[first.at] ? `#${second.at + 1}` : titles[second.at];
  const listed = best.map(({ at }) => quoted(titles[at])).join(', ');
  const message = `${listed} could each be ${first.signal}. Choose one, as with --map ${quoted(`${name}=${first.signal}`)}.`;
  if (!SIDE_SIGNALS.includes(first.signal)) throw new RecordingError(message);
  warn?.(`${message} Until then none is read.`);
  return undefined;
}
