import { type Command, InvalidArgumentError, Option } from 'commander';
import { KIT_NAMES, KITS, type KitName } from '../../lib/simulate/kits.js';
import { simulatePatient } from '../../lib/simulate/patient.js';
import { missingFor, SCENARIO_NAMES, SCENARIOS, type ScenarioName } from '../../lib/simulate/scenarios.js';
import { suggestion } from '../../lib/suggest.js';
import { ValidationError } from '../../lib/validated.js';
import { AT } from '../../lib/vitals/signals.js';
import { listed } from '../../lib/vitals/wording.js';
import { print } from '../terminal/output.js';
import { numberFrom, wholeFrom } from '../terminal/recording-options.js';

interface Flags {
  readonly scenario?: ScenarioName;
  readonly at?: number;
  readonly minutes?: number;
  readonly seed: number;
  readonly kit: KitName;
}

const MAX_MINUTES = 1_000_000;
const DEFAULT_SECONDS = 1800;
const DEFAULT_ONSET_SECONDS = 600;
const AFTERMATH_SECONDS = 300;
const LINES_PER_WRITE = 1000;

export function define(command: Command): void {
  const scenarios = SCENARIO_NAMES.map((name) => `  ${name.padEnd(26)}${SCENARIOS[name].summary}`);
  command
    .option('--scenario <name>', 'an emergency or a sensor fault (default: a calm patient)', scenarioNamed)
    .option(
      '--at <seconds>',
      'when it begins (default: 600, or halfway if that is sooner)',
      numberFrom(0, MAX_MINUTES * 60),
    )
    .option(
      '--minutes <number>',
      'length (default: 30, or as long as the scenario takes)',
      numberFrom(0.1, MAX_MINUTES),
    )
    .option('--seed <number>', 'which patient', wholeFrom(0, 2 ** 32 - 1), 1)
    .addOption(new Option('--kit <kit>', 'which sensors').choices(KIT_NAMES).default('icu'))
    .addHelpText('after', `\nScenarios:\n${scenarios.join('\n')}`)
    .action(simulate);
}

async function simulate(flags: Flags): Promise<void> {
  const { scenario, seed, kit } = flags;
  const { atSeconds, seconds } = timingOf(flags);
  const missing = scenario ? missingFor(scenario, KITS[kit]) : [];
  if (missing.length > 0)
    throw new ValidationError(`${scenario} needs ${listed(missing)}, which the ${kit} kit lacks. Use --kit icu.`);

  const events = scenario ? [{ scenario, atSeconds }] : [];
  const lines = [['Time [s]', ...KITS[kit]].join(',')];
  for (const { time, values } of simulatePatient({ seed, kit, start: 0, seconds, events })) {
    lines.push(
      [time / 1000, ...KITS[kit].map((name) => (Number.isNaN(values[AT[name]]) ? '' : values[AT[name]]))].join(','),
    );
    if (lines.length >= LINES_PER_WRITE) await print(lines.splice(0));
  }
  await print(lines);
}

function timingOf({ scenario: name, at, minutes }: Flags): { atSeconds: number; seconds: number } {
  if (!name && at !== undefined) throw new ValidationError('--at needs a --scenario.');
  const asked = minutes === undefined ? undefined : minutes * 60;
  const atSeconds = at ?? Math.min(DEFAULT_ONSET_SECONDS, (asked ?? Infinity) / 2);
  const scenario = name && SCENARIOS[name];
  const span = scenario?.kind === 'emergency' ? scenario.deadlineSeconds : (scenario?.durationSeconds ?? 0);
  const seconds = asked ?? Math.max(DEFAULT_SECONDS, atSeconds + span + AFTERMATH_SECONDS);
  if (atSeconds >= seconds) throw new ValidationError(`--at ${at} is past the recording's end. Raise --minutes.`);
  return { atSeconds, seconds };
}

function scenarioNamed(text: string): ScenarioName {
  const name = SCENARIO_NAMES.find((known) => known === text);
  if (name) return name;
  throw new InvalidArgumentError(`--help lists the scenarios.${suggestion(text, SCENARIO_NAMES)}`);
}
