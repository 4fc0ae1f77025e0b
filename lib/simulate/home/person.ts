import { noValues, type Sample } from '../../vitals/sample.js';
import { AT, type SignalName } from '../../vitals/signals.js';
import { displayed } from '../display.js';
import { Random } from '../random.js';
import { dailyBody, heart } from './body.js';
import { HOME_KIT, homeDevices } from './kit.js';
import { HOME_SCENARIOS, type HomeScenarioName } from './scenarios.js';

export interface PersonOptions {
  /** One seed is one person, whatever the scenario. */
  readonly seed: number;
  /** The time of the first sample, which is when they get up. */
  readonly start: number;
  readonly stepSeconds: number;
  /** The default is no end. */
  readonly seconds?: number;
  readonly scenario?: HomeScenarioName;
  /** The default is the scenario's usual onset. */
  readonly atSeconds?: number;
}

/** Apart from the streams that `layOver` draws from. */
const [BODY_STREAM, SCENARIO_STREAM] = [-1, -2];

export function signalsAtHome(scenario?: HomeScenarioName): SignalName[] {
  return [...HOME_KIT, ...((scenario && HOME_SCENARIOS[scenario].adds) ?? [])];
}

/** The samples of a simulated person at home. */
export function* personAtHome(options: PersonOptions): Generator<Sample> {
  const { seed, start, stepSeconds, seconds: endSeconds = Infinity } = options;
  const random = new Random(seed, BODY_STREAM);
  const bodyAt = dailyBody(random, stepSeconds);
  const rateOf = heart(random, stepSeconds);
  const measure = homeDevices(random, stepSeconds);
  const signals = signalsAtHome(options.scenario);
  const scenario = options.scenario && HOME_SCENARIOS[options.scenario];
  const course = scenario?.begin(new Random(seed, SCENARIO_STREAM));
  for (let seconds = 0; seconds < endSeconds; seconds += stepSeconds) {
    const body = bodyAt(seconds);
    if (scenario) {
      const since = seconds - (options.atSeconds ?? scenario.atSeconds);
      if (since >= 0 && (scenario.stays || since < scenario.durationSeconds)) course?.(body, since);
    }
    const readings = measure(seconds, body, rateOf(body));
    const values = noValues();
    for (const name of signals) values[AT[name]] = displayed(AT[name], readings[name] ?? Number.NaN);
    yield { time: start + seconds * 1000, values };
  }
}
