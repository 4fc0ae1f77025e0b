import type { Command } from 'commander';
import type { Installation } from '../../lib/aws/admin/installation.js';
import { patientRow } from '../../lib/console/summaries.js';
import type { PatientRow } from '../../lib/console/views.js';
import { overlay } from '../../lib/detect/settings.js';
import { flattened } from '../../lib/patients/changes.js';
import { teamsOf } from '../../lib/patients/patient.js';
import { type Profile, ProfileSchema } from '../../lib/patients/profile.js';
import { ValidationError, validated } from '../../lib/validated.js';
import { note } from '../terminal/output.js';
import { durationMs } from '../terminal/period-options.js';
import { addSettingsOptions, type SettingsFlags, settingsInput } from '../terminal/settings-options.js';
import { addFormatOption, type Columns, type FormatFlags, printList, timeText } from '../terminal/table.js';
import {
  changePatient,
  deedOn,
  existingPatient,
  findPatient,
  warnIfUnmonitored,
  warnOfSharedLabels,
} from './patient-checks.js';
import { endPatient, removePatient } from './patient-ending.js';
import { importPatients } from './patient-import.js';
import { showPatient } from './patient-settings.js';
import { onTarget } from './target.js';
import { checkTeam } from './team-checks.js';

interface ProfileFlags extends SettingsFlags {
  readonly label?: string;
  readonly name?: string;
  readonly teams?: string;
}

type Row = PatientRow & { readonly teams: readonly string[]; readonly preset: string; readonly detector: string };

const COLUMNS: Columns<Row> = {
  PATIENT: (row) => row.patientId,
  LABEL: (row) => row.label,
  NAME: (row) => row.name,
  TEAMS: (row) => row.teams.join(','),
  PRESET: (row) => row.preset,
  DETECTOR: (row) => row.detector,
  'LAST HEARD': (row) => timeText(row.heardAt),
  STATE: ({ state, pausedUntil }) => (pausedUntil ? `${state} (resumes ${timeText(pausedUntil)})` : state),
};

export function define(command: Command): void {
  const forPatient = (name: string, summary: string): Command =>
    command.command(name).description(summary).argument('<id>');
  const withProfile = (name: string, summary: string): Command =>
    addSettingsOptions(forPatient(name, summary))
      .option('--label <text>', 'the pseudonym in messages, such as "Bed 4" (default: the id)')
      .option('--name <text>', 'shown on the console only')
      .option('--teams <a,b>', 'care teams, in the order in which they are called');

  onTarget(withProfile('add', 'start monitoring a patient'), add);
  onTarget(addFormatOption(command.command('list').description('show every patient')), list);
  onTarget(addFormatOption(forPatient('show', 'show a patient, with the settings that are in force')), showPatient);
  onTarget(withProfile('set', "change a patient's profile"), set);
  onTarget(forPatient('pause', 'raise no alarm for a time').requiredOption('--for <time>', 'such as 45m or 2h'), pause);
  onTarget(forPatient('resume', 'monitor again after a pause or an end'), resume);
  onTarget(forPatient('end', 'stop monitoring, and keep the history'), endPatient);
  onTarget(
    forPatient('remove', 'revoke their gateways and erase their data').option('--yes', 'confirm it'),
    removePatient,
  );
  onTarget(
    command
      .command('import')
      .description('add or update patients from CSV or .xlsx')
      .argument('<file>')
      .option('--sheet <name>', 'which sheet of a workbook (default: the first)'),
    importPatients,
  );
}

async function add(installation: Installation, id: string, flags: ProfileFlags): Promise<void> {
  if (await findPatient(installation, id)) {
    throw new ValidationError(`Patient ${id} is already there. Change them with "wardline patient set ${id}".`);
  }
  const profile = editOf(flags)({});
  for (const team of teamsOf({ profile })) await checkTeam(installation.teams, team);
  const added = await installation.care.roster.add(id, profile);
  await installation.audit(deedOn(installation, undefined, added));
  await warnOfSharedLabels(installation, [added]);
  note(
    `Added patient ${id}. Give them a gateway with "wardline gateway add ${id} --phone", or with --https or neither for a device.`,
  );
}

async function set(installation: Installation, id: string, flags: ProfileFlags): Promise<void> {
  if (
    [flags.label, flags.name, flags.teams, flags.config, flags.preset, flags.detector].every(
      (flag) => flag === undefined,
    )
  ) {
    throw new ValidationError('Give --label, --name, --teams, --config, --preset or --detector.');
  }
  const edit = editOf(flags);
  const stored = await existingPatient(installation, id);
  const before = stored.profile;
  const profile = edit(before);
  for (const team of teamsOf({ profile })) await checkTeam(installation.teams, team);
  const changed = await installation.care.roster.set(id, edit);
  await installation.audit(deedOn(installation, stored, changed));
  warnIfUnmonitored(changed);
  await warnOfSharedLabels(installation, [changed]);
  note(`Changed patient ${id}.`);
  const kept = flattened(profile.settings);
  const dropped = [...flattened(before.settings)].filter(([key]) => !kept.has(key));
  if (dropped.length > 0)
    note(
      `warning: The file replaced their settings, and dropped ${dropped.map(([key, value]) => `${key} = ${JSON.stringify(value)}`).join(', ')}.`,
    );
  const [was, now] = [before, profile].map((each) => installation.care.settings.of(each));
  for (const key of ['preset', 'detector'] as const)
    if (now[key] !== was[key]) note(`Their ${key} is now ${now[key]}, in place of ${was[key]}.`);
}

/** An empty flag clears its field. `--config` replaces the settings, and `--preset` or `--detector` keeps the others. */
function editOf(flags: ProfileFlags): (profile: Profile) => Profile {
  const settings = (flags.config ?? flags.preset ?? flags.detector) === undefined ? undefined : settingsInput(flags);
  const teams = flags.teams === '' ? [] : flags.teams?.split(',').map((team) => team.trim());
  return (before) => {
    const profile = {
      label: (flags.label ?? before.label) || undefined,
      name: (flags.name ?? before.name) || undefined,
      teams: teams ?? before.teams,
      settings: flags.config === undefined ? overlay(before.settings, settings) : settings,
    };
    return validated(ProfileSchema, profile, 'Patient');
  };
}

async function list({ care }: Installation, flags: FormatFlags): Promise<void> {
  const rows: Row[] = [];
  for await (const patient of care.patients.all()) {
    const settings = care.settings.of(patient.profile);
    const { preset, detector } = settings;
    rows.push({ ...patientRow(patient, Date.now(), settings), teams: teamsOf(patient), preset, detector });
  }
  rows.sort((a, b) => a.patientId.localeCompare(b.patientId, 'en', { numeric: true }));
  await printList(rows, COLUMNS, flags, 'No patients.');
}

async function pause(installation: Installation, id: string, flags: { for: string }): Promise<void> {
  const forMs = durationMs(flags.for);
  if (!(forMs > 0)) throw new ValidationError('--for must be a time with its unit, such as 45m, 2h or 1d.');
  const until = Date.now() + forMs;
  await changePatient(installation, id, () => installation.care.roster.pause(id, until));
  note(`Patient ${id} is not monitored until ${timeText(until)}.`);
}

async function resume(installation: Installation, id: string): Promise<void> {
  await warnOfSharedLabels(installation, [
    await changePatient(installation, id, () => installation.care.roster.resume(id)),
  ]);
  note(`Patient ${id} is monitored.`);
}
