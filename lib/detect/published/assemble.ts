import { fields, type Layout, list, number, numbers } from '../../binary/layout.js';
import { SENSORS } from '../../vitals/sensors.js';
import { adding, EMPTY, EVERY_ROW, has, namesIn, only, type SignalSet, sizeOf } from '../../vitals/signal-set.js';
import { AT, HIGHEST, LOWEST, SIGNAL_NAMES, type SignalName } from '../../vitals/signals.js';
import { capitalised, describeReading, listed } from '../../vitals/wording.js';
import { type Watch, watchesOf } from '../corroborated/dangers.js';
import { SOURCES } from '../corroborated/measures.js';
import { type Assessment, type Detector, GRADE, NONE, type Scores } from '../detector.js';
import type { Settings } from '../settings.js';

/** What a method made of a vector when its gate opened. */
export interface Shift {
  /** Whether each of the vector's signals left its own recent past. */
  readonly deviates: readonly boolean[];
  readonly usual: readonly number[];
}

export interface AgreementOptions {
  readonly signals: readonly SignalName[];
  /** The papers' r: this many deviating signals make an emergency, and fewer a fault. */
  readonly agreement: number;
}

/** A paper's spatial gate and per-signal test. */
export interface Method<Model, Options extends AgreementOptions> {
  readonly layout: Layout<Model>;
  start(): Model;
  options(settings: Settings): Options;
  judge(model: Model, vector: number[], options: Options, scores?: Scores): Shift | undefined;
}

export interface PublishedMemory<Model> {
  /** Where the vector's signals are in a sample, and the last value of each. */
  positions: number[];
  last: number[];
  model: Model;
}

const JOINT_SHIFT = 0;
/** The papers count samples, and know nothing of gaps. */
const LONGEST_STEP_MS = 60_000;

/** What the four papers share: the vector, and the count of deviating signals that tells an emergency from a fault. */
export function assemble<Model, Options extends AgreementOptions>(
  method: Method<Model, Options>,
): Detector<PublishedMemory<Model>> {
  return {
    layout: fields({ positions: list(number), last: numbers, model: method.layout }),
    start: () => ({ positions: [], last: [], model: method.start() }),
    configure(settings) {
      const options = method.options(settings);
      const dangers = watchesOf(settings);
      const wanted = options.signals.map((name) => AT[name]);
      return (memory, values, elapsedMs, scores) => {
        const lastOf = (at: number): number => memory.last[memory.positions.indexOf(at)] ?? Number.NaN;
        const latest = (at: number): number => (Number.isNaN(values[at]) ? lastOf(at) : values[at]);
        const positions = wanted.filter((at) => !Number.isNaN(latest(at)));
        const vector = positions.map(latest);
        // What was learnt from a vector of another shape says nothing about this one.
        if (positions.length !== memory.positions.length || positions.some((at, i) => at !== memory.positions[i])) {
          memory.model = method.start();
        }
        memory.positions = positions;
        memory.last = vector;
        const shift = vector.length > 0 ? method.judge(memory.model, vector, options, scores) : undefined;
        return {
          ...assess(memory, values, shift, options.agreement, settings),
          lingering: isPastALimit(dangers, values) ? only(JOINT_SHIFT) : EMPTY,
          coveredMs: Math.min(elapsedMs, LONGEST_STEP_MS),
        };
      };
    },
  };
}

/** These methods take a level that lasts for the new normal. An alarm of theirs mustn't clear while it is a dangerous one. */
function isPastALimit(dangers: readonly Watch[], values: readonly number[]): boolean {
  return dangers.some(({ measure, sign, mildest }) =>
    SOURCES[measure].some(
      (at) => values[at] > 0 && values[at] >= LOWEST[at] && values[at] <= HIGHEST[at] && sign * values[at] >= mildest,
    ),
  );
}

function assess(
  { positions, last }: PublishedMemory<unknown>,
  values: readonly number[],
  shift: Shift | undefined,
  agreement: number,
  settings: Settings,
): Omit<Assessment, 'coveredMs'> {
  const where = (holds: (at: number, i: number) => boolean): SignalSet =>
    positions.reduce((set, at, i) => (holds(at, i) ? adding(set, at) : set), EMPTY);
  const believed = where((at) => !Number.isNaN(values[at]));
  const signals = where((_, i) => shift?.deviates[i] === true);
  const unseen = believed === EMPTY ? EVERY_ROW : EMPTY;
  const calm = { signals, concerns: NONE, faults: NONE, lingering: 0, unseen, believed, doubted: 0 };
  if (signals === 0) return { verdict: 'normal', ...calm };

  const readings = (set: SignalSet): string =>
    listed(
      positions.flatMap((at, i) => (has(set, at) ? [describeReading(SIGNAL_NAMES[at], last[i], shift?.usual[i])] : [])),
    );
  if (sizeOf(signals) >= agreement) {
    const explain = (): string => `${capitalised(readings(signals))} changed together: check the patient now.`;
    return { ...calm, verdict: 'emergency', concerns: [{ key: JOINT_SHIFT, grade: GRADE.high, signals, explain }] };
  }
  const faults = namesIn(signals).map((name) => {
    const sensor = settings.sensors[name];
    const own = only(AT[name]);
    const advice = `suspect the ${SENSORS[sensor].label}, and check ${SENSORS[sensor].check}`;
    return { sensor, signals: own, explain: () => `${capitalised(readings(own))} changed alone: ${advice}.` };
  });
  return { ...calm, verdict: 'fault', faults, doubted: signals };
}
