import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CreateTopicCommand, SNSClient, SubscribeCommand } from '@aws-sdk/client-sns';
import { connectAsync } from 'mqtt';
import { openCare } from '../../lib/aws/care.js';
import { concurrently } from '../../lib/concurrently.js';
import { teamTopic } from '../../lib/patients/teams.js';
import { simulatePatient } from '../../lib/simulate/patient.js';
import { Random } from '../../lib/simulate/random.js';
import { batchOf } from '../../lib/vitals/batch.js';
import { uploadTopic } from '../../lib/vitals/upload.js';
import { synthesizedAssembly } from './assembly.js';
import { scratchFolder } from './command.js';
import { httpsGatewayFor, post } from './https-gateway.js';

export const ROUNDS = 10;
const SAMPLES_PER_BATCH = 30;
const STEP_MS = 2000;
const SCENARIOS = ['tachyarrhythmia', 'desaturation', 'oximeter-off', 'bradyarrhythmia'] as const;
export const SETTINGS = {
  episodes: { clearAfterSeconds: 90, clearFaultAfterSeconds: 60 },
  escalation: { afterSeconds: 8, repeats: 0 },
  silence: { maintenanceAfterSeconds: 3600, careTeamAfterSeconds: 3600, inEmergencyAfterSeconds: 3600 },
};

export const BACKUP_PHONE = '+15555559999';
export const SILENT_ID = 'silent';

/**
 * Patients who each have an emergency or a fault. One in eight is still in it at the end, and the others recover.
 * Each has a first team, and so a phone and an address, of their own.
 */
export function crowdOf(count: number) {
  const start = Date.now() - ROUNDS * SAMPLES_PER_BATCH * STEP_MS;
  return Array.from({ length: count }, (_, i) => {
    const isLasting = i % 8 === 0;
    const forSeconds = isLasting ? 3600 : i % 4 === 2 ? 240 : 150;
    const events = [{ scenario: SCENARIOS[i % 4], atSeconds: 40 + (i % 120), forSeconds }];
    const seconds = (ROUNDS * SAMPLES_PER_BATCH * STEP_MS) / 1000;
    const samples = [...simulatePatient({ seed: i, kit: 'ward', start, stepMs: STEP_MS, seconds, events })];
    const batches = Array.from({ length: ROUNDS }, (_, n) =>
      JSON.stringify(batchOf(samples.slice(n * SAMPLES_PER_BATCH, (n + 1) * SAMPLES_PER_BATCH), n)),
    );
    return {
      id: `p${i}`,
      phone: `+1555555${String(i).padStart(4, '0')}`,
      email: `p${i}@example.com`,
      isLasting,
      samples,
      batches,
    };
  });
}

export async function admit({ clientConfig, outputs }, crowd: ReturnType<typeof crowdOf>) {
  const [care, sns] = [openCare(clientConfig, outputs), new SNSClient(clientConfig)];
  const addTeam = async (team: string, contacts: object) => {
    for (const Protocol of ['sms', 'email']) {
      const Name = teamTopic(outputs.TeamTopicPrefix, team, Protocol).split(':').at(-1);
      const { TopicArn } = await sns.send(new CreateTopicCommand({ Name }));
      if (contacts[Protocol])
        await sns.send(new SubscribeCommand({ TopicArn, Protocol, Endpoint: contacts[Protocol] }));
    }
  };
  await addTeam('backup', { sms: BACKUP_PHONE });
  await concurrently(crowd, 16, async ({ id, phone, email }) => {
    await addTeam(id, { sms: phone, email });
    await care.roster.add(id, { teams: [id, 'backup'], settings: SETTINGS });
  });
  await care.roster.add(SILENT_ID, { teams: ['backup'] });
  await care.patients.change(SILENT_ID, (patient) => ({ ...patient, heardAt: Date.now() - 1_000_000 }));
  care.destroy();
  sns.destroy();
}

/** Sends until it is accepted, as a gateway must. */
async function sendOverHttps(config, text: string) {
  while ((await post(config, text)).status >= 429) await sleep(50);
}

/** Connects every patient's gateway, a third of them over HTTPS. A round sends each one's batch, and for a share of them an earlier one again. */
export async function gatewaysOf(stack, crowd: ReturnType<typeof crowdOf>, duplicateShare = 0) {
  const random = new Random(7);
  const care = openCare(stack.clientConfig, stack.outputs);
  const gateways = await Promise.all(
    crowd.map(async ({ id, batches }, i) => {
      if (i % 3 === 0) {
        const config = await httpsGatewayFor(care, stack.outputs, id);
        return { batches, send: (text: string) => sendOverHttps(config, text) };
      }
      const { url, ruleName, patientId, ...identity } = await stack.gatewayFor(id);
      const client = (await connectAsync(url, { ...identity, reconnectPeriod: 0 })).on('error', () => {});
      const send = (text: string) => client.publishAsync(uploadTopic(ruleName, patientId), text, { qos: 1 });
      return { client, batches, send };
    }),
  ).finally(care.destroy);
  return {
    round: (n: number) =>
      Promise.all(
        gateways.map(async ({ batches, send }) => {
          const again =
            random.next() < duplicateShare ? random.pick([...batches.slice(0, n + 1), 'not a batch']) : undefined;
          await send(batches[n]);
          if (again) await send(again);
        }),
      ),
    close: () => {
      for (const { client } of gateways) client?.end(true);
    },
  };
}

/** The synthesized stack, but with retries that come in seconds. */
export async function impatientAssembly() {
  const folder = scratchFolder();
  cpSync(await synthesizedAssembly(), folder, { recursive: true });
  const path = join(folder, 'Wardline.template.json');
  const template = JSON.parse(readFileSync(path, 'utf8'));
  for (const { Properties } of Object.values(template.Resources))
    if (Properties?.RedrivePolicy) Properties.VisibilityTimeout = 3;
  writeFileSync(path, JSON.stringify(template));
  return folder;
}
