import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { explained } from '../../lib/aws/admin/errors.js';
import type { Installation } from '../../lib/aws/admin/installation.js';
import { LIMITS } from '../../lib/detect/corroborated/limits.js';
import { ValidationError } from '../../lib/validated.js';
import { note, print, printable } from '../terminal/output.js';
import { type FormatFlags, printJson } from '../terminal/table.js';
import { type Hop, hopsOf } from './drill-hops.js';
import { erasePatient } from './patient-ending.js';

export interface DrillFlags extends FormatFlags {
  readonly sms?: string;
  /** Seconds. */
  readonly wait: number;
}

interface Result {
  readonly hop: string;
  readonly isOk: boolean;
  readonly ms: number;
  readonly problem?: string;
}

const TEAM = 'doctor-test';
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const POLL_MS = 250;
const WEEK_SECONDS = 604_800;
/** Whatever the installation's are. If the command is killed, its patient calls the operators no sooner than in an hour. */
const SETTINGS = {
  preset: 'hospital',
  detector: 'corroborated',
  limits: { rateRacing: { limit: LIMITS.rateRacing.limit, priority: 'high', confirmed: LIMITS.rateRacing.confirmed } },
  escalation: { afterSeconds: 3600, takeSeconds: 14_400 },
  silence: {
    maintenanceAfterSeconds: WEEK_SECONDS,
    careTeamAfterSeconds: WEEK_SECONDS,
    inEmergencyAfterSeconds: WEEK_SECONDS,
  },
};

/** Sends a test patient's emergency through the stack to a team that is made for it, and removes both. */
export async function drill(installation: Installation, { sms, wait, format }: DrillFlags): Promise<void> {
  const { care, teams } = installation;
  await cleanUp(installation);
  const patientId = `${TEAM}-${randomBytes(4).toString('hex')}`;
  const interrupted = new AbortController();
  const stop = (): void => interrupted.abort();
  // Until the end, since npx can pass on a Ctrl-C that this process has had already.
  for (const name of STOP_SIGNALS) process.on(name, stop);
  const results: Result[] = [];
  try {
    await teams.create(TEAM);
    await care.roster.add(patientId, { label: 'TEST, no real patient', teams: [TEAM], settings: SETTINGS });
    if (sms) await teams.subscribe(TEAM, { channel: 'sms', address: sms });
    for (const hop of hopsOf(installation, patientId, TEAM)) {
      const result = await tried(hop, wait * 1000 * (hop.slowness ?? 1), interrupted.signal);
      results.push(result);
      const { isOk, ms, problem } = result;
      if (format !== 'json')
        await print([
          printable(
            `${isOk ? 'ok    ' : 'FAILED'} ${(ms / 1000).toFixed(1).padStart(5)} s  ${hop.name}${problem ? `\n  ${problem}` : ''}`,
          ),
        ]);
      if (!isOk && (hop.isNeeded || interrupted.signal.aborted)) break;
    }
  } finally {
    note('Cleaning up…');
    await cleanUp(installation).finally(() => STOP_SIGNALS.map((name) => process.off(name, stop)));
  }
  if (format === 'json') await printJson(results);
  if (results.some(({ isOk }) => !isOk)) process.exitCode = 1;
  else
    note(
      sms
        ? `Only its owner can say whether ${sms} got the texts.`
        : 'Nobody was texted. Add --sms NUMBER to see that a text arrives.',
    );
}

async function tried({ name, look, attempt }: Hop, patienceMs: number, interrupted: AbortSignal): Promise<Result> {
  const start = performance.now();
  // Node can collect an `AbortSignal.timeout` that only `any` holds, and it then never fires.
  const expired = new AbortController();
  const timer = setTimeout(() => expired.abort(), patienceMs);
  const signal = AbortSignal.any([interrupted, expired.signal]);
  let cause = `It didn't happen in ${patienceMs / 1000} s.`;
  let isOk = false;
  while (!isOk && !signal.aborted) {
    isOk = await attempt(signal).catch((error: unknown) => {
      if (!signal.aborted) cause = (explained(error) as Error).message;
      return false;
    });
    if (!isOk) await sleep(POLL_MS);
  }
  clearTimeout(timer);
  const problem = interrupted.aborted ? 'It was interrupted.' : `${cause} Look at ${look}.`;
  return { hop: name, isOk, ms: Math.round(performance.now() - start), problem: isOk ? undefined : problem };
}

/** Also what a run that was killed left behind. */
async function cleanUp(installation: Installation): Promise<void> {
  const ids = await installation.care.lists.members(TEAM, 1000);
  const real = ids.find((id) => !id.startsWith(`${TEAM}-`));
  if (real)
    throw new ValidationError(
      `The team ${TEAM} is kept for this test, and patient ${real} is in it. Move them to another.`,
    );
  if (ids.length === 0 && (await installation.teams.read(TEAM)).subscribers.length > 0)
    throw new ValidationError(`The team ${TEAM} is kept for this test, and has subscribers. Move them to another.`);
  for (const id of ids) await erasePatient(installation, id);
  await installation.teams.delete(TEAM);
}
