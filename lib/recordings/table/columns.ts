import { isSignalName, SIGNAL_NAMES, type SignalName } from '../../vitals/signals.js';
import { Gauge } from '../meaning/gauge.js';
import { type Meaning, meaningOf, pairOf } from '../meaning/names.js';
import { wordsOf } from '../meaning/words.js';
import { quoted, RecordingError } from '../recording.js';
import { isPair, readingIn, unitIn } from './numbers.js';
import { firstOf } from './survey.js';
import { handleOf, type Table } from './table.js';
import { isUnitTitle } from './titles.js';

/** Where a signal's readings are. */
export interface Source extends Meaning {
  readonly at: number;
  /** Which side of "120/80" it is. */
  readonly part?: number;
  /** The column beside it that gives each row's unit. */
  readonly unitAt?: number;
  readonly unit: string;
  readonly gauge: Gauge;
}

/** Doubt about these doesn't keep the rest of a file from being read. */
const SIDE_SIGNALS: readonly SignalName[] = ['activity', 'weight', 'glucose'];
/** A sports watch's thermometer is for the air. */
const OUTDOORS = /^(speed|pace|altitude|elevation|distance|latitude)$/;
const LEAST_BODY_CELSIUS = 35;

/** Chooses the columns of each signal that the table has. A signal's later ones fill the gaps of its first. */
export function sourcesOf(table: Table): Source[] {
  const { header, mapped, warnings } = table;
  const candidates = [...header.titles.keys()].flatMap((at) => candidatesIn(table, at));
  // Whoever asks for "SpO2 2" means "Pulse 2" too.
  const numbers = [...mapped].flatMap(([at, target]) =>
    isSignalName(target) ? (meaningOf(header.titles[at])?.number ?? []) : [],
  );
  const sources = SIGNAL_NAMES.flatMap((signal) =>
    columnsOf(
      table,
      candidates.filter((each) => each.signal === signal),
      numbers,
    ),
  );
  for (const { signal, unit, at } of sources)
    if (signal === 'weight' && unit === '')
      warnings.doubt(
        `${quoted(header.titles[at])} has no unit, and is taken as kg. If it is in pounds, add "(lb)" to its title.`,
      );
  const firstAt = ({ signal }: Source): number => sources.find((each) => each.signal === signal)?.at ?? 0;
  return sources.toSorted((a, b) => firstAt(a) - firstAt(b));
}

function candidatesIn({ header: { titles, units }, survey, mapped, options }: Table, at: number): Source[] {
  const target = mapped.get(at);
  if (target !== undefined && !isSignalName(target)) return [];
  const meaning = target ? { signal: target, rank: -1 } : meaningOf(titles[at]);
  const pair = target ? pairOf(target.replace('Sys', ' sys')) : pairOf(titles[at]);
  if (!meaning && !pair) return [];
  // The first reading may be far down.
  const isSparse = pair || meaning?.signal === 'weight' || meaning?.signal === 'glucose';
  const first = survey.cells(at)[0] ?? (isSparse ? firstOf(survey.column(at), 1)[0] : undefined) ?? '';
  const unitAt = at + 1 < titles.length && isUnitTitle(titles[at + 1]) ? at + 1 : undefined;
  const unit =
    units[at] ||
    unitIn(first) ||
    (unitAt === undefined ? '' : (survey.sample.find((cells) => cells[at])?.[unitAt] ?? ''));
  const meanings: (Meaning & { part?: number })[] =
    pair && isPair(first)
      ? pair.map((signal, part) => ({ signal, rank: target ? -1 : 0.5, part }))
      : meaning
        ? [meaning]
        : [];
  return meanings.flatMap((each) => {
    const gauge = Gauge.of(each, titles[at], unit, () => survey.numbers(at), options);
    const isAir =
      each.signal === 'temp' &&
      !target &&
      !survey.numbers(at).every((number) => !(number > 0) || (gauge?.read(number) ?? 0) >= LEAST_BODY_CELSIUS) &&
      !/body|core/i.test(titles[at]) &&
      titles.some((title) => wordsOf(title).some((word) => OUTDOORS.test(word)));
    return gauge && !isAir ? { ...each, at, unit, unitAt, gauge } : [];
  });
}

/** Columns that never have a reading in the same row, as a sensor's and its scans' don't, are one signal's. */
function columnsOf(table: Table, all: readonly Source[], numbers: readonly string[]): Source[] {
  const { survey } = table;
  const live =
    all.length > 1 && !all.some(({ rank, signal }) => rank < 0 || signal === 'activity')
      ? all.filter(({ at, gauge }) => survey.numbers(at).some((number) => gauge.read(number) > 0))
      : [];
  const doTakeTurns =
    live.length > 1 &&
    survey.sample.every((cells) => live.filter(({ at }) => readingIn(cells[at] ?? '') >= 0).length < 2);
  return doTakeTurns ? live.sort((a, b) => a.rank - b.rank) : [choose(table, all, numbers) ?? []].flat();
}

function choose(
  { header, survey, warnings }: Table,
  all: readonly Source[],
  numbers: readonly string[],
): Source | undefined {
  const { titles } = header;
  const isActivity = all[0]?.signal === 'activity';
  if (all.length === 1 && all[0].rank < 1 && !isActivity) return all[0];
  const live = all.filter(
    ({ at, rank, part, gauge }) =>
      rank < 0 || part !== undefined || survey.numbers(at).some((number) => gauge.read(number) > 0),
  );
  // No steps at all are readings, but "walking" and "asleep" aren't.
  const startsWithNumber = ({ at }: Source): boolean => readingIn(firstOf(survey.column(at), 1)[0] ?? '') >= 0;
  if (live.length === 0) return all.find(isActivity ? startsWithNumber : ({ rank }) => rank === 0);
  const rank = Math.min(...live.map((each) => each.rank));
  const best = live.filter((each) => each.rank === rank);
  const [first, second] = best;
  const asked = best.find(({ number }) => number !== undefined && numbers.includes(number));
  const isCopy = ({ at }: Source): boolean => survey.cells(at).join() === survey.cells(first.at).join();
  // VSCapture heads two columns "RR": the breathing rate by CO2 first, and then the ventilator's.
  const isVsCapture = first.signal === 'resp' && best.every(({ at }) => titles[at] === 'RR');
  if (asked || isVsCapture || best.every(isCopy)) return asked ?? first;
  // Scales, meters and thermometers export one reading in two units.
  const unconverted = best.filter(({ gauge }) => !gauge.conversion?.from);
  if (unconverted.length === 1 && !isActivity) return unconverted[0];
  const listed = best.map(({ at }) => quoted(titles[at])).join(', ');
  const message = `${listed} could each be ${first.signal}. Choose one, as with --map ${JSON.stringify(`${handleOf(header, second.at)}=${first.signal}`)}.`;
  if (!SIDE_SIGNALS.includes(first.signal) && !first.isLoose) throw new RecordingError(message);
  warnings.doubt(`${message} Until then none is read.`);
  return undefined;
}
