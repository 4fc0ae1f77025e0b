import { monthlySmsCost } from './costs.js';
import { HEADROOM, sizingFor } from './sizing.js';
import { batchesPerSecond, USAGE } from './usage.js';

export interface Quota {
  readonly quota: string;
  readonly needed: number;
  /** The lowest that an account or a region starts with. */
  readonly lowestDefault: number;
}

/** Lambda keeps this much of an account's concurrency from being reserved. */
const UNRESERVED = 100;
/** Alarms come in bursts of about this many times their mean rate. */
const BURST = 10;

/** The quotas that may be too low for this many patients. */
export function quotasToRaise(patients: number): Quota[] {
  const {
    shards,
    isProvisioned,
    reserved = {},
    warmWrites = 0,
    pageRequestsPerSecond,
    uploadsPerSecond,
  } = sizingFor(patients);
  const peak = HEADROOM * batchesPerSecond(patients);
  const quotas: [string, number, number][] = [
    ['SNS: SMS spend a month, in USD', monthlySmsCost(patients), 1],
    ['SNS: SMS a second', (BURST * patients * USAGE.smsPerDay) / 86_400, 20],
    ['SNS: publishes a second', (BURST * 4 * patients * USAGE.episodesPerDay) / 86_400, 300],
    [
      'Lambda: concurrent executions',
      UNRESERVED + Object.values<number>(reserved).reduce((sum, each) => sum + each, 0),
      10,
    ],
    ['IoT Core: inbound publishes a second', peak, 2000],
    ['IoT Core: rule evaluations a second', peak, 2000],
    ['IoT Core: connections a second, to reconnect all in 3 minutes', patients / 180, 100],
    ['IoT Core: connections', patients, 100_000],
    ['Kinesis: shards', isProvisioned ? 2 * shards : 0, 200],
    ['DynamoDB: write units a second for one table', warmWrites, 40_000],
    ['API Gateway: requests a second', pageRequestsPerSecond + uploadsPerSecond, 2500],
  ];
  return quotas
    .map(([quota, needed, lowestDefault]) => ({ quota, needed: Math.ceil(needed), lowestDefault }))
    .filter(({ needed, lowestDefault }) => needed > lowestDefault);
}
