import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { Gateways } from '../../lib/aws/admin/gateways.js';
import type { Installation } from '../../lib/aws/admin/installation.js';
import { WardlineError } from '../../lib/errors.js';
import type { HttpsGatewayConfig } from '../../lib/gateway/https-config.js';
import type { GatewayConfig } from '../../lib/gateway/node/config.js';
import { INVITATION_DAYS, newGatewayRecord } from '../../lib/upload/gateway-record.js';
import { invitePhone } from '../../lib/upload/phone-link.js';
import { note, print } from '../terminal/output.js';
import { showQrCode } from '../terminal/qr-code.js';
import { existingPatient, warnIfUnmonitored } from './patient-checks.js';
import { onTarget } from './target.js';

class ConfigFileError extends WardlineError {}

interface Flags {
  readonly out: string;
  readonly https?: boolean;
  readonly phone?: boolean;
}

export function defineAdd(command: Command): void {
  onTarget(
    command
      .command('add')
      .description("make a patient's gateway: by default a certificate and a config file, for MQTT")
      .argument('<patient>')
      .option('--https', 'make a token and a config file, for uploads over HTTPS')
      .addOption(
        new Option('--phone', "print a link and a QR code that open the patient's page").conflicts(['https', 'out']),
      )
      .option('--out <dir>', 'where to write the file', '.'),
    add,
  );
}

async function add(installation: Installation, id: string, { out, https, phone }: Flags): Promise<void> {
  const { care, connection, outputs } = installation;
  const patient = await existingPatient(installation, id);
  const settings = care.settings.of(patient.profile);
  warnIfUnmonitored(patient);
  if (phone) return addPhone(installation, id);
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
  await print([pathOf(out, name)]);
  note(`Added gateway ${name}. The file holds the only copy of its ${https ? 'token' : 'private key'}.`);
}

async function addPhone({ care, outputs }: Installation, id: string): Promise<void> {
  const { name, link } = await invitePhone(care.gateways, outputs, id, Date.now());
  showQrCode(link);
  await print([link]);
  note(`Added gateway ${name}. Open the link on the patient's phone within ${INVITATION_DAYS} days. It works once.`);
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
