import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { UnknownError } from '../../lib/aws/admin/errors.js';
import { Gateways } from '../../lib/aws/admin/gateways.js';
import type { Installation } from '../../lib/aws/admin/installation.js';
import { WardlineError } from '../../lib/errors.js';
import type { GatewayConfig } from '../../lib/gateway/config.js';
import { ValidationError } from '../../lib/validated.js';
import { note, print } from '../terminal/output.js';
import { addFormatOption, type FormatFlags, printList } from '../terminal/table.js';
import { checkedId, existingPatient, warnIfUnmonitored } from './patient-checks.js';
import { onTarget } from './target.js';

class ConfigFileError extends WardlineError {}

export function define(command: Command): void {
  onTarget(
    command
      .command('add')
      .description("make a certificate and a config file for a patient's gateway")
      .argument('<patient>')
      .option('--out <dir>', 'where to write the file', '.'),
    add,
  );
  onTarget(addFormatOption(command.command('list').description('show the gateways').argument('[patient]')), list);
  onTarget(
    command
      .command('revoke')
      .description('shut a gateway out for good')
      .argument('[gateway]')
      .option('--all', 'every gateway, before tearing down')
      .option('--yes', 'confirm --all'),
    revoke,
  );
}

async function add(installation: Installation, id: string, { out }: { out: string }): Promise<void> {
  const { care, connection, outputs } = installation;
  const patient = await existingPatient(installation, id);
  const settings = care.settings.of(patient.profile);
  warnIfUnmonitored(patient);
  const pathOf = (name: string): string => join(out, `${name}.gateway.json`);
  const { clientId: name } = await new Gateways(connection, outputs).add(id, (credentials) => {
    const config: GatewayConfig = { version: 1, ...credentials, settings };
    try {
      mkdirSync(out, { recursive: true, mode: 0o700 });
      writeFileSync(pathOf(config.clientId), `${JSON.stringify(config, null, 2)}\n`, { flag: 'wx', mode: 0o600 });
    } catch (cause) {
      throw new ConfigFileError(`Can't write the config in ${out}: ${(cause as Error).message}`, { cause });
    }
  });
  await print([pathOf(name)]);
  note(`Added gateway ${name}. The file holds the only copy of its private key.`);
}

async function list({ connection, outputs }: Installation, id: string | undefined, flags: FormatFlags): Promise<void> {
  const gateways = await new Gateways(connection, outputs).list(id === undefined ? id : checkedId(id));
  gateways.sort((a, b) => a.name.localeCompare(b.name));
  await printList(gateways, { GATEWAY: (row) => row.name, PATIENT: (row) => row.patientId }, flags, 'No gateways.');
}

async function revoke(
  { connection, outputs }: Installation,
  name: string | undefined,
  { all = false, yes = false },
): Promise<void> {
  if (all === (name !== undefined)) throw new ValidationError('Give either a gateway or --all.');
  if (all && !yes) throw new ValidationError('This stops all monitoring, for good. Add --yes to go ahead.');
  const gateways = new Gateways(connection, outputs);
  // The account may hold things that aren't this installation's to delete.
  const chosen = (await gateways.list()).filter((gateway) => all || gateway.name === name);
  if (!all && chosen.length === 0) {
    throw new UnknownError(`There is no gateway ${name}. "wardline gateway list" shows their names.`);
  }
  for (const gateway of chosen) {
    await gateways.revoke(gateway.name);
    note(`Revoked gateway ${gateway.name}.`);
  }
}
