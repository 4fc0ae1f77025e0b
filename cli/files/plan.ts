import { type Command, InvalidArgumentError } from 'commander';
import { monthlyCosts, monthlySmsCost } from '../../lib/plan/costs.js';
import { PRICES_DATE, PRICES_REGION } from '../../lib/plan/prices.js';
import { quotasToRaise } from '../../lib/plan/quotas.js';
import { MAX_PATIENTS, sizingFor } from '../../lib/plan/sizing.js';
import { print } from '../terminal/output.js';
import { addFormatOption, type FormatFlags, printJson } from '../terminal/table.js';

export function define(command: Command): void {
  addFormatOption(command)
    .requiredOption('--patients <number>', 'how many are monitored at once', parseCount)
    .action(plan);
}

function parseCount(text: string): number {
  const count = /^\d+([,_]\d{3})*$/.test(text) ? Number(text.replace(/[,_]/g, '')) : 0;
  if (count < 1 || count > MAX_PATIENTS)
    throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_PATIENTS}.`);
  return count;
}

async function plan({ patients, format }: FormatFlags & { patients: number }): Promise<void> {
  const costs = monthlyCosts(patients);
  const totalUsd = costs.reduce((sum, { usd }) => sum + usd, 0);
  const [smsUsd, sizing, quotas] = [monthlySmsCost(patients), sizingFor(patients), quotasToRaise(patients)];
  if (format === 'json') {
    return printJson({
      patients,
      pricesDate: PRICES_DATE,
      region: PRICES_REGION,
      costs,
      totalUsd,
      smsUsd,
      sizing,
      quotas,
    });
  }
  const whole = (number: number): string => Math.round(number).toLocaleString('en-US');
  const line = (name: string, usd: number): string =>
    `${name.padEnd(38)}${`$${whole(usd)}`.padStart(12)}${`$${(usd / patients).toFixed(3)}`.padStart(13)}`;
  await print([
    `${whole(patients)} patients, at ${PRICES_REGION} list prices of ${PRICES_DATE}`,
    '',
    `${'SERVICE'.padEnd(38)}${'A MONTH'.padStart(12)}${'PER PATIENT'.padStart(13)}`,
    ...costs.map(({ service, usd }) => line(service, usd)),
    line('Total, before SMS', totalUsd),
    line('US SMS, at intensive care alarm rates', smsUsd),
    '',
    `Deploy with -c expectedPatients=${patients}: ${sizing.isProvisioned ? `${sizing.shards} shards, with reserved concurrency` : 'an on-demand stream'}.`,
    '',
    'Quotas to check, and raise if they are lower:',
    ...quotas.map(
      ({ quota, needed, lowestDefault }) => `  ${quota}: ${whole(needed)} (can start at ${whole(lowestDefault)})`,
    ),
  ]);
}
