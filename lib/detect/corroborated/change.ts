import { chiSquaredQuantiles } from '../../stats/chi-squared.js';
import { EMPTY, membersOf, type SignalSet, sizeOf, union } from '../../vitals/signal-set.js';
import type { Scores } from '../detector.js';
import type { Settings } from '../settings.js';
import { haarEnergyRatio } from '../stages/haar-energy.js';
import { mahalanobisFrom } from '../stages/mahalanobis.js';
import { powerDivergence } from '../stages/power-divergence.js';
import type { Reading } from './best-readings.js';
import { MEASURE_LIST } from './measures.js';
import type { MemoryOf } from './memory.js';
import type { Picture } from './picture.js';

type Options = Settings['corroborated']['change'];

const CHI_SQUARED = chiSquaredQuantiles(MEASURE_LIST.length, 0.9999);
/** The scores at which the other papers' gates open. */
const DIVERGENCE_LIMIT = 0.005;
const ENERGY_LIMIT = 0.01;

export function changedSignals({ readings, departures }: Picture): SignalSet {
  return membersOf(departures.changed).reduce((signals, measure) => union(signals, readings[measure].witnesses), EMPTY);
}

/** The papers' agreement and spatial gate. Agreement counts separate sensors, and separate systems of the body. */
export function isCorroboratedChange(
  memory: MemoryOf<never, 'baselines'>,
  picture: Picture,
  options: Options,
  scores?: Scores,
): boolean {
  const { now, readings, departures } = picture;
  if (scores) scores.gate = gateScore(memory, readings, options.gate);
  if (sizeOf(departures.changed) < options.agreement) return false;
  const systems = new Set(membersOf(departures.changed).map((measure) => MEASURE_LIST[measure].system));
  if (Math.min(systems.size, now.sensors.countSensors(changedSignals(picture))) < options.agreement) return false;
  return gateScore(memory, readings, options.gate) >= options.gateThreshold;
}

/** How far the believed measures, as one vector, are from their baselines. 1 is the gate's usual limit. */
function gateScore(
  { baselines }: MemoryOf<never, 'baselines'>,
  readings: readonly Reading[],
  gate: Options['gate'],
): number {
  const measures = [...baselines.keys()].filter(
    (i) => readings[i].trust !== 'doubted' && !Number.isNaN(readings[i].value + baselines[i].level),
  );
  const vector = measures.map((i) => readings[i].value);
  const centre = measures.map((i) => baselines[i].level);
  if (gate === 'none' || measures.length === 0) return gate === 'none' ? Number.POSITIVE_INFINITY : 0;
  if (gate === 'divergence') return powerDivergence(vector, centre, { power: 2.5, floor: 0.001 }) / DIVERGENCE_LIMIT;
  if (gate === 'haar') return Math.abs(haarEnergyRatio(vector) - haarEnergyRatio(centre)) / ENERGY_LIMIT;
  const covariance = measures.map((i) =>
    measures.map((j) => (i === j ? baselines[i].scatter + MEASURE_LIST[i].leastScatter ** 2 : 0)),
  );
  return mahalanobisFrom({ centre, covariance })(vector) / CHI_SQUARED[measures.length];
}
