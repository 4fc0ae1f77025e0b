import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_PRESET, PRESET_NAMES, type PresetName } from '../../lib/detect/presets.js';
import { personAtHome, signalsAtHome } from '../../lib/simulate/home/person.js';
import {
  HOME_SCENARIO_NAMES,
  HOME_SCENARIOS,
  type HomeScenarioName,
  isHomeScenario,
} from '../../lib/simulate/home/scenarios.js';
import { KIT_NAMES, KITS, type KitName } from '../../lib/simulate/kits.js';
import { layOver, type ScenarioEvent } from '../../lib/simulate/lay-over.js';
import { simulatePatient } from '../../lib/simulate/patient.js';
import { missingFor, SCENARIO_NAMES, SCENARIOS, type ScenarioName } from '../../lib/simulate/scenarios.js';
import { suggestion } from '../../lib/suggest.js';
import { ValidationError } from '../../lib/validated.js';
import type { Sample } from '../../lib/vitals/sample.js';
import { AT, type SignalName } from '../../lib/vitals/signals.js';
import { listed } from '../../lib/vitals/wording.js';
import { print } from '../terminal/output.js';
import { numberFrom, wholeFrom } from '../terminal/recording-options.js';

interface Flags {
  readonly scenario?: ScenarioName | HomeScenarioName;
  readonly at?: number;
  readonly minutes?: number;
  readonly seed: number;
  readonly kit?: KitName;
  readonly preset: PresetName;
}

interface Simulation {
  readonly signals: readonly SignalName[];
  readonly samples: Iterable<Sample>;
}

const ALL_SCENARIOS = { ...SCENARIOS, ...HOME_SCENARIOS };
const HOME_STEP_SECONDS = 5;
const MAX_MINUTES = 1_000_000;
const DEFAULT_SECONDS = 1800;
const DEFAULT_ONSET_SECONDS = 600;
const AFTERMATH_SECONDS = 300;
const LINES_PER_WRITE = 1000;

export function define(command: Command): void {
  command
    .option(
      '--scenario <name>',
      'an emergency, a sensor fault or a part of life at home (default: a calm patient)',
      scenarioNamed,
    )
    .option(
      '--at <seconds>',
      "when it begins (default: 600 or a home scenario's own time, or halfway if that is sooner)",
      numberFrom(0, MAX_MINUTES * 60),
    )
    .option(
      '--minutes <number>',
      'length (default: 30, or as long as the scenario takes)',
      numberFrom(0.1, MAX_MINUTES),
    )
    .option('--seed <number>', 'which patient', wholeFrom(0, 2 ** 32 - 1), 1)
    .addOption(new Option('--kit <kit>', 'which sensors, in hospital (default: icu)').choices(KIT_NAMES))
    .addOption(new Option('--preset <name>', 'where the patient is').choices(PRESET_NAMES).default(DEFAULT_PRESET))
    .addHelpText(
      'after',
      `\nScenarios:\n${summaries(SCENARIOS)}\n\nWith --preset home, also:\n${summaries(HOME_SCENARIOS)}`,
    )
    .action(simulate);
}

async function simulate(flags: Flags): Promise<void> {
  const { signals, samples } = flags.preset === 'home' ? atHome(flags) : inHospital(flags);
  const lines = [['Time [s]', ...signals].join(',')];
  for (const { time, values } of samples) {
    lines.push(
      [time / 1000, ...signals.map((name) => (Number.isNaN(values[AT[name]]) ? '' : values[AT[name]]))].join(','),
    );
    if (lines.length >= LINES_PER_WRITE) await print(lines.splice(0));
  }
  await print(lines);
}

function inHospital(flags: Flags): Simulation {
  const { scenario, seed, kit = 'icu' } = flags;
  if (scenario && isHomeScenario(scenario)) throw new ValidationError(`${scenario} needs --preset home.`);
  const { atSeconds, seconds } = timingOf(flags);
  const events = eventsOf(scenario, atSeconds, KITS[kit], `the ${kit} kit lacks. Use --kit icu.`);
  return { signals: KITS[kit], samples: simulatePatient({ seed, kit, start: 0, seconds, events }) };
}

function atHome(flags: Flags): Simulation {
  const { scenario, seed, kit } = flags;
  if (kit) throw new ValidationError('--preset home has its own kit. Leave out --kit.');
  const person = { seed, start: 0, stepSeconds: HOME_STEP_SECONDS, ...timingOf(flags) };
  if (scenario && isHomeScenario(scenario))
    return { signals: signalsAtHome(scenario), samples: personAtHome({ ...person, scenario }) };
  const signals = signalsAtHome();
  const events = eventsOf(scenario, person.atSeconds, signals, 'a person at home lacks. Leave out --preset.');
  return { signals, samples: layOver(personAtHome(person), events, seed) };
}

function eventsOf(
  scenario: ScenarioName | undefined,
  atSeconds: number,
  signals: readonly SignalName[],
  advice: string,
): ScenarioEvent[] {
  if (!scenario) return [];
  const missing = missingFor(scenario, signals);
  if (missing.length > 0) throw new ValidationError(`${scenario} needs ${listed(missing)}, which ${advice}`);
  return [{ scenario, atSeconds }];
}

function timingOf({ scenario: name, at, minutes }: Flags): { atSeconds: number; seconds: number } {
  if (!name && at !== undefined) throw new ValidationError('--at needs a --scenario.');
  const asked = minutes === undefined ? undefined : minutes * 60;
  const scenario = name && ALL_SCENARIOS[name];
  const usualOnset = scenario && 'atSeconds' in scenario ? scenario.atSeconds : DEFAULT_ONSET_SECONDS;
  const atSeconds = at ?? Math.min(usualOnset, (asked ?? Infinity) / 2);
  const span = scenario && 'deadlineSeconds' in scenario ? scenario.deadlineSeconds : (scenario?.durationSeconds ?? 0);
  const seconds = asked ?? Math.max(DEFAULT_SECONDS, atSeconds + span + AFTERMATH_SECONDS);
  if (atSeconds >= seconds) throw new ValidationError(`--at ${at} is past the recording's end. Raise --minutes.`);
  return { atSeconds, seconds };
}

function scenarioNamed(text: string): Flags['scenario'] {
  const names = [...SCENARIO_NAMES, ...HOME_SCENARIO_NAMES];
  const name = names.find((known) => known === text);
  if (name) return name;
  throw new InvalidArgumentError(`--help lists the scenarios.${suggestion(text, names)}`);
}

function summaries(scenarios: Readonly<Record<string, { readonly summary: string }>>): string {
  return Object.entries(scenarios)
    .map(([name, { summary }]) => `  ${name.padEnd(26)}${summary}`)
    .join('\n');
}
