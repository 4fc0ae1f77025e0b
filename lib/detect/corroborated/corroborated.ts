import { signalsOf, without } from '../../vitals/signal-set.js';
import { AT } from '../../vitals/signals.js';
import { type Assess, type Detector, NONE, type Scores } from '../detector.js';
import type { Settings } from '../settings.js';
import { baselineOptions, compareWithBaselines, learnBaselines } from './baseline.js';
import { Belief } from './belief.js';
import { chooseReadings } from './best-readings.js';
import { checkBreathing } from './credibility/breathing.js';
import { markFrozen } from './credibility/frozen.js';
import { doubtJumps } from './credibility/jumps.js';
import { doubtMotion, trackRoughness } from './credibility/motion.js';
import { checkCuff, checkLine, withMeans } from './credibility/pressure.js';
import { compareRates } from './credibility/rates.js';
import { followDips } from './daily-life/dips.js';
import { doubtSlowWalker, type Effort, trackEffort } from './daily-life/effort.js';
import { chaosFindings, LOW_SPO2, NO_DAILY_LIFE, reviewFindings, usesDailyLife } from './daily-life/findings.js';
import { followRhythm, UNKNOWN_COURSE } from './daily-life/rhythm.js';
import { watchesOf } from './dangers.js';
import { findFaults } from './faults.js';
import { arrestFindings, changeFindings, combined, dangerFindings } from './findings.js';
import { noteLosses, rewind, type Snapshot, takeIn } from './intake.js';
import { BASELINE_NAMES, MEASURE_AT } from './measures.js';
import { MEMORY_LAYOUT, type Memory, startMemory } from './memory.js';
import { SensorMap } from './sensor-map.js';

/** An SpO2 this far under the mildest limit, outside a run of dips, warns of an arrest. */
const FAILING_POINTS = 9;

/** The default detector: believes each sensor only as far as the others allow, then looks for danger in what is left. */
export const corroborated: Detector<Memory> = { layout: MEMORY_LAYOUT, start: startMemory, configure, rewind };

function configure(settings: Settings): Assess<Memory> {
  const options = settings.corroborated;
  const sensors = new SensorMap(settings.sensors);
  const watches = watchesOf(settings);
  const baselines = baselineOptions(settings, watches);
  const hasDailyLife =
    usesDailyLife(options) || Object.values(settings.limits).some(({ excusable }) => excusable !== 0);
  const lowSpo2 = settings.limits.spo2Low.limit ?? LOW_SPO2;
  return (memory, values, elapsedMs, scores, time = 0) => {
    trackRoughness(memory, values[AT.pulse], elapsedMs);
    const now = takeIn(memory, sensors, withMeans(values), elapsedMs);
    const effort = trackEffort(memory, now, options.effort);
    const belief = judgeSensors(memory, now, effort, options);
    noteLosses(memory, now, belief);
    const readings = chooseReadings(memory, now, belief);
    const departures = compareWithBaselines(memory, readings, effort, baselines);
    const oxygen = readings[MEASURE_AT.spo2];
    const isDipping = hasDailyLife && followDips(memory, now, oxygen, lowSpo2);
    const isHypoxic = oxygen.isSound && oxygen.value < lowSpo2 - FAILING_POINTS && !isDipping;
    const course = hasDailyLife
      ? followRhythm(memory, now, readings[MEASURE_AT.rate], effort, isHypoxic, options.chaos)
      : UNKNOWN_COURSE;
    const picture = { now, belief, readings, departures, effort, course, isDipping };
    learnBaselines(memory, picture, baselines);

    const arrest = arrestFindings(memory, picture, options);
    const isInArrest = arrest.concerns.length > 0;
    const dangers = dangerFindings(memory, picture, watches, isInArrest);
    const change = changeFindings(memory, picture, options, scores);
    const dailyLife = hasDailyLife
      ? combined(chaosFindings(memory, picture, isInArrest), reviewFindings(memory, picture, settings, time))
      : NO_DAILY_LIFE;
    const { concerns, lingering, unseen } = combined(combined(combined(arrest, dangers), change), dailyLife);
    const failing = findFaults(memory, now, belief, options.faultSeconds * 1000);
    // In an arrest the sensors read nothing because there is nothing to read.
    const faults = isInArrest ? NONE : failing;
    if (scores) addScores(scores, memory);
    return {
      verdict: concerns.length > 0 ? 'emergency' : faults.length > 0 ? 'fault' : 'normal',
      signals: signalsOf(concerns.length > 0 ? concerns : faults),
      concerns,
      faults,
      lingering,
      unseen,
      believed: belief.working,
      doubted: without(now.known, belief.working),
      coveredMs: now.coveredMs,
    };
  };
}

/** Each check is given what the ones before it believe. */
function judgeSensors(
  memory: Memory,
  now: Snapshot,
  effort: Effort,
  { stages, frozenSeconds }: Settings['corroborated'],
): Belief {
  let belief = Belief.atFaceValue(now.possible, now.impossible);
  if (!stages.credibility) return belief;
  belief = checkCuff(now, belief);
  belief = checkLine(memory, now, belief);
  belief = doubtJumps(memory, now, belief);
  belief = markFrozen(memory, now, belief, frozenSeconds * 1000);
  belief = compareRates(memory, now, belief);
  belief = doubtMotion(memory, now, belief);
  belief = doubtSlowWalker(now, effort, belief);
  return checkBreathing(memory, now, belief);
}

function addScores(scores: Scores, memory: Memory): void {
  for (const [measure, name] of BASELINE_NAMES.entries()) {
    const { level } = memory.baselines[measure];
    if (!Number.isNaN(level)) scores[`${name}Baseline`] = level;
  }
  scores.changeSeconds = memory.changeMs / 1000;
  scores.arrestSeconds = memory.arrestMs / 1000;
  scores.pastLimitSeconds = Math.max(...memory.pastLimitMs) / 1000;
}
