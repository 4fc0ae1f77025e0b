import { type Command, Option } from 'commander';
import type { Installation } from '../../lib/aws/admin/installation.js';
import { readSmsAccount } from '../../lib/aws/admin/sms-account.js';
import { OPERATORS } from '../../lib/aws/admin/team-topics.js';
import { PhoneSchema } from '../../lib/patients/contacts.js';
import { hasEnded, recentRefusal, teamsOf } from '../../lib/patients/patient.js';
import { validated } from '../../lib/validated.js';
import { note, print, printable } from '../terminal/output.js';
import { numberFrom } from '../terminal/recording-options.js';
import { addFormatOption, type FormatFlags, printJson } from '../terminal/table.js';
import { findingsOf, type Monitored, otherKeyFinding } from './doctor-findings.js';
import type { DrillFlags } from './drill.js';
import { onTarget } from './target.js';

export function define(command: Command): void {
  command
    .option('--end-to-end', "instead, send a test patient's emergency through the stack, and time each hop")
    .addOption(
      new Option('--sms <number>', 'with --end-to-end, a phone for the test team')
        .implies({ endToEnd: true })
        .argParser((text) => validated(PhoneSchema, text, '--sms')),
    )
    .addOption(
      new Option('--wait <seconds>', 'with --end-to-end, how long a hop may take')
        .implies({ endToEnd: true })
        .argParser(numberFrom(1, 600))
        .default(30),
    );
  onTarget(addFormatOption(command), async (installation, flags: DrillFlags & { endToEnd?: boolean }) =>
    flags.endToEnd ? (await import('./drill.js')).drill(installation, flags) : doctor(installation, flags),
  );
}

async function doctor({ care, connection, teams }: Installation, { format }: FormatFlags): Promise<void> {
  const patients: Monitored[] = [];
  for await (const patient of care.patients.all()) {
    if (hasEnded(patient)) continue;
    const refusal = recentRefusal(patient, Date.now())?.reason;
    patients.push({
      id: patient.id,
      teams: teamsOf(patient),
      refusal,
      invalidSettings: care.settings.problemWith(patient.profile),
    });
  }
  const names = [...(await teams.names()), ...patients.flatMap((patient) => patient.teams), OPERATORS];
  const sms = await readSmsAccount(connection);
  const all = await teams.readAll(names);
  const findings = findingsOf(sms, all, patients);
  for (const { name, hasTopics } of all)
    if (hasTopics && name !== OPERATORS && (await teams.hasOtherKey(name))) findings.push(otherKeyFinding(name));

  if (sms.spentUsd === undefined)
    note("warning: Can't read this month's SMS spend from CloudWatch, so it is unchecked.");
  if (findings.length > 0) process.exitCode = 1;
  if (format === 'json') return printJson(findings);
  await print(findings.map(({ check, problem, mend }) => printable(`${check}: ${problem}\n  ${mend}`)));
  note(`Patients checked: ${patients.length}. Problems found: ${findings.length}.`);
}
