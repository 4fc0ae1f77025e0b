import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { allGateways } from '../../lib/aws/admin/all-gateways.js';
import { onEvery } from '../../lib/aws/admin/every.js';
import { Gateways } from '../../lib/aws/admin/gateways.js';
import type { Installation } from '../../lib/aws/admin/installation.js';
import { WardlineError } from '../../lib/errors.js';
import type { HttpsGatewayConfig } from '../../lib/gateway/https-config.js';
import type { GatewayConfig } from '../../lib/gateway/node/config.js';
import { hasEnded, type Patient, teamsOf } from '../../lib/patients/patient.js';
import { INVITATION_DAYS, newGatewayRecord } from '../../lib/upload/gateway-record.js';
import { invitePhone } from '../../lib/upload/phone-link.js';
import { ValidationError } from '../../lib/validated.js';
import { note, print } from '../terminal/output.js';
import { showQrCode } from '../terminal/qr-code.js';
import { existingPatient, warnIfUnmonitored } from './patient-checks.js';
import { onTarget } from './target.js';
import { existingTeam } from './team-checks.js';

class ConfigFileError extends WardlineError {}

interface Flags {
  readonly out: string;
  readonly https?: boolean;
  readonly phone?: boolean;
  readonly all?: boolean;
  readonly team?: string;
}

/** A gateway's name, and the path of its config or its link. */
interface Made {
  readonly name: string;
  readonly made: string;
}

export function defineAdd(command: Command): void {
  onTarget(
    command
      .command('add')
      .description('make a gateway for each patient: by default a certificate and a config file, for MQTT')
      .argument('[patient...]')
      .option('--all', 'for every monitored patient who has none')
      .option('--team <name>', 'the same, for one team')
      .option('--https', 'make a token and a config file, for uploads over HTTPS')
      .addOption(
        new Option('--phone', "print a link and a QR code that open the patient's page").conflicts(['https', 'out']),
      )
      .option('--out <dir>', 'where to write the file', '.'),
    addAll,
  );
}

/** Every patient is checked before any gateway is made. */
async function addAll(installation: Installation, ids: string[], flags: Flags): Promise<void> {
  const isOpen = flags.all === true || flags.team !== undefined;
  if (isOpen === ids.length > 0) throw new ValidationError('Give either patients, or --all or --team.');
  const patients = isOpen
    ? await withoutGateway(installation, flags.team)
    : await onEvery([...new Set(ids)], (id) => existingPatient(installation, id));
  const isBulk = isOpen || patients.length > 1;
  for (const patient of patients) {
    warnIfUnmonitored(patient);
    const { name, made } = await (flags.phone
      ? addPhone(installation, patient.id)
      : addDevice(installation, patient, flags));
    await installation.audit({ patientId: patient.id, subject: name });
    if (flags.phone && !isBulk) showQrCode(made);
    await print([isBulk ? `${patient.id}\t${made}` : made]);
    if (!isBulk) note(`Added gateway ${name}. ${adviceFor(flags, 'The')}`);
  }
  if (isBulk)
    note(
      patients.length > 0
        ? `Added ${patients.length} gateways. ${adviceFor(flags, 'Each')}`
        : 'Every monitored patient has a gateway.',
    );
}

function adviceFor({ phone, https }: Flags, which: string): string {
  return phone
    ? `Open ${which.toLowerCase()} link on the patient's phone within ${INVITATION_DAYS} days. It works once.`
    : `${which} file holds the only copy of its ${https ? 'token' : 'private key'}.`;
}

async function withoutGateway(installation: Installation, team: string | undefined): Promise<Patient[]> {
  if (team !== undefined) await existingTeam(installation.teams, team);
  const served = new Set((await allGateways(installation)).map(({ patientId }) => patientId));
  const isWanted = (patient: Patient): boolean =>
    !hasEnded(patient) && !served.has(patient.id) && (team === undefined || teamsOf(patient).includes(team));
  const patients: Patient[] = [];
  for await (const patient of installation.care.patients.all()) if (isWanted(patient)) patients.push(patient);
  return patients.sort((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true }));
}

async function addDevice(
  { care, connection, outputs }: Installation,
  { id, profile }: Patient,
  { out, https }: Flags,
): Promise<Made> {
  const settings = care.settings.of(profile);
  let name: string;
  if (https) {
    const { record, credential: token } = newGatewayRecord(outputs.RuleName, id, 'https', Date.now());
    name = record.name;
    // The file first, so that no token is valid that nobody holds.
    writeConfig(out, name, { version: 1, url: outputs.UploadUrl, token, patientId: id, settings });
    await care.gateways.change(record.id, () => record);
  } else {
    const made = await new Gateways(connection, outputs).add(id, (credentials) =>
      writeConfig(out, credentials.clientId, { version: 1, ...credentials, settings }),
    );
    name = made.clientId;
  }
  return { name, made: pathOf(out, name) };
}

async function addPhone({ care, outputs }: Installation, id: string): Promise<Made> {
  const { name, link } = await invitePhone(care.gateways, outputs, id, Date.now());
  return { name, made: link };
}

function pathOf(out: string, name: string): string {
  return join(out, `${name}.gateway.json`);
}

function writeConfig(out: string, name: string, config: GatewayConfig | HttpsGatewayConfig): void {
  try {
    mkdirSync(out, { recursive: true, mode: 0o700 });
    writeFileSync(pathOf(out, name), `${JSON.stringify(config, null, 2)}\n`, { flag: 'wx', mode: 0o600 });
  } catch (cause) {
    throw new ConfigFileError(`Can't write the config in ${out}: ${(cause as Error).message}`, { cause });
  }
}
