import { SENSORS, type SensorName } from '../../vitals/sensors.js';
import { EMPTY, membersOf, namesIn, only, type RowSet, type SignalSet } from '../../vitals/signal-set.js';
import { AT, SIGNAL_NAMES, SIGNALS, type SignalName } from '../../vitals/signals.js';
import { capitalised, describeDuration, describeReading, listed } from '../../vitals/wording.js';
import type { Arrest } from './arrest.js';
import type { Belief, Flaw } from './belief.js';
import { supportersOf, type Watch } from './dangers.js';
import type { Snapshot } from './intake.js';
import { MEASURE_LIST, SOURCES } from './measures.js';
import type { MemoryOf } from './memory.js';
import type { Picture } from './picture.js';

type Usual = MemoryOf<never, 'baselines'>;

function usualOf(memory: Usual, at: number): number {
  const measure = SOURCES.findIndex((sources) => sources.includes(at));
  if (measure < 0 || measure >= memory.baselines.length) return Number.NaN;
  const { level } = memory.baselines[measure];
  const [low, high] = MEASURE_LIST[measure].distress;
  // A patient who has been in distress from the start has no usual value yet.
  return level > low && level < high ? level : Number.NaN;
}

function describeSignal(memory: Usual, now: Snapshot, name: SignalName): string {
  const value = now.values[AT[name]];
  return describeReading(
    name,
    value === 0 && name !== 'hr' && name !== 'resp' ? Number.NaN : value,
    usualOf(memory, AT[name]),
  );
}

function describeMeasures(memory: Usual, { now, readings }: Picture, measures: RowSet): string {
  return listed(
    membersOf(measures).map((measure) => describeSignal(memory, now, SIGNAL_NAMES[readings[measure].source])),
  );
}

/** A danger that took this long to raise says so. */
const SLOW_MS = 600_000;

/** `pastMs` is for how long it is known to have been past a limit. */
export function explainDanger(memory: Usual, picture: Picture, watch: Watch, pastMs: number): string {
  const { trust, source, value } = picture.readings[watch.measure];
  const title = source === AT.resp && value === 0 ? 'No breathing' : watch.name;
  const span = pastMs >= SLOW_MS ? `, past its limit for ${describeDuration(pastMs)} in all` : '';
  const reading = `${title}: ${describeMeasures(memory, picture, only(watch.measure))}${span}`;
  if (trust === 'doubted')
    return `${reading} from a doubtful sensor, for too long to ignore; check the patient and the sensor.`;
  const supporters = supportersOf(picture, watch);
  if (supporters !== EMPTY)
    return `${reading}, with ${describeMeasures(memory, picture, supporters)}; check the patient now.`;
  return `${reading}${trust === 'confirmed' ? ', and the pulse matches the ECG' : ''}; check the patient now.`;
}

export function explainArrest(memory: Usual, now: Snapshot, { form, signals }: Arrest): string {
  const readings = namesIn(signals).map((name) => describeSignal(memory, now, name));
  return `${form}, a possible cardiac arrest: ${listed(readings)}; go to the patient at once.`;
}

export function explainChange(memory: Usual, picture: Picture): string {
  return `${capitalised(describeMeasures(memory, picture, picture.departures.changed))} have changed together; review the patient soon.`;
}

const FLAW_WORDS: Record<Flaw, string> = {
  'no reading': 'gives no reading',
  impossible: 'gives impossible values',
  'no pulsation': 'shows no pulsation',
  jump: 'jumps faster than a body can',
  erratic: 'is erratic, as if moving',
  disagrees: 'disagrees with the other sensor',
  damped: 'is damped',
  shifted: 'has stepped to a new level, as if moved',
  patchy: 'keeps dropping out',
  frozen: 'is frozen',
};

export function explainFault(
  memory: Usual,
  now: Snapshot,
  belief: Belief,
  sensor: SensorName,
  signals: SignalSet,
): string {
  const names = namesIn(signals);
  const flaw = belief.flawOf(AT[names[0]]);
  const shown = flaw === 'disagrees' ? (['hr', 'pulse'] as const) : names;
  const detail =
    flaw === 'no reading'
      ? ` of ${listed(names.map((name) => SIGNALS[name].label))}`
      : `, with ${listed(shown.map((name) => describeSignal(memory, now, name)))}`;
  return `The ${SENSORS[sensor].label} ${FLAW_WORDS[flaw]}${detail}; check ${SENSORS[sensor].check}.`;
}
