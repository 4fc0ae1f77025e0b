import { layOver } from '../simulate/lay-over.js';
import type { Random } from '../simulate/random.js';
import type { Scenario } from '../simulate/scenario.js';
import { SCENARIOS, type ScenarioName } from '../simulate/scenarios.js';
import type { Sample } from '../vitals/sample.js';
import { hasAll, hasAny, signalSet, without } from '../vitals/signal-set.js';
import type { CalmStretch } from './calm-stretches.js';
import type { Contender, Reaction } from './contender.js';

/** For every contender to learn the patient. */
const LEAD_IN_MS = 600_000;
/** A fault's end can page as well as its start. */
const AFTERMATH_MS = 60_000;

/** A scenario laid over a calm stretch, from the lead-in to the last sample that counts. */
export interface Case {
  readonly scenario: ScenarioName;
  readonly onsetTime: number;
  readonly samples: readonly Sample[];
  readonly untouched: readonly Sample[];
}

export interface Outcome {
  /** From the onset to the first high alarm, or null if none came. */
  readonly highAfterSeconds: number | null;
  readonly isReported: boolean;
}

/** Draws a case from all the places that are long enough and have the scenario's signals, if there are any. */
export function drawCase(
  name: ScenarioName,
  samples: readonly Sample[],
  stretches: readonly CalmStretch[],
  random: Random,
): Case | undefined {
  const scenario: Scenario = SCENARIOS[name];
  const needs = signalSet(...scenario.needs);
  const spanMs =
    scenario.kind === 'emergency' ? scenario.deadlineSeconds * 1000 : scenario.durationSeconds * 1000 + AFTERMATH_MS;
  const onsets: number[] = [];
  for (const { from, to, signals } of stretches) {
    if (!hasAll(signals, needs)) continue;
    for (let at = from; at < to && samples[at].time + spanMs <= samples[to - 1].time; at++) {
      if (samples[at].time - samples[from].time >= LEAD_IN_MS) onsets.push(at);
    }
  }
  if (onsets.length === 0) return undefined;
  const onsetTime = samples[random.pick(onsets)].time;
  const untouched = samples.filter(({ time }) => time >= onsetTime - LEAD_IN_MS && time <= onsetTime + spanMs);
  const event = { scenario: name, atSeconds: (onsetTime - untouched[0].time) / 1000 };
  const seed = Math.floor(random.between(0, 2 ** 32));
  return { scenario: name, onsetTime, untouched, samples: [...layOver(untouched, [event], seed)] };
}

/**
 * Counts what is due after the onset, so an episode left open by the lead-in hides nothing,
 * and only if the untouched stretch doesn't bring it at the same sample, so chance earns neither credit nor blame.
 */
export function judgeCase(contender: Contender, { scenario: name, onsetTime, samples, untouched }: Case): Outcome {
  const scenario: Scenario = SCENARIOS[name];
  const blames = scenario.kind === 'fault' ? signalSet(...scenario.blames) : 0;
  const watch = contender.watch();
  const controlAt = lazyControl(contender, untouched);
  let highAfterSeconds: number | null = null;
  let isReported = false;
  for (const [at, sample] of samples.entries()) {
    const { isHigh, blamed } = watch(sample);
    if (sample.time < onsetTime) continue;
    if (highAfterSeconds === null && isHigh && !controlAt(at).isHigh) {
      highAfterSeconds = (sample.time - onsetTime) / 1000;
    }
    isReported ||= hasAny(blamed, blames) && hasAny(without(blamed, controlAt(at).blamed), blames);
    if (highAfterSeconds !== null && (isReported || blames === 0)) break;
  }
  return { highAfterSeconds, isReported };
}

/** Runs the untouched stretch only as far as it is asked about. */
function lazyControl(contender: Contender, untouched: readonly Sample[]): (at: number) => Reaction {
  const watch = contender.watch();
  const reactions: Reaction[] = [];
  return (at) => {
    while (reactions.length <= at) reactions.push(watch(untouched[reactions.length]));
    return reactions[at];
  };
}
