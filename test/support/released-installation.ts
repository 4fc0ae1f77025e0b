import { X509Certificate } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { certificateId, newAuthority, newGatewayIdentity } from '../../infra/local/iot/certificates.js';

/** Copies what a release wrote, and renews only what can't be committed or can't last. */
export async function restoreInstallation(release: string, folder: string) {
  cpSync(join(release, 'installation'), folder, { recursive: true });
  const edit = (file, change) => writeFileSync(join(folder, file), change(readFileSync(join(folder, file), 'utf8')));

  // The registry's records and the config stay as the release wrote them, around new keys.
  const authority = await newAuthority();
  const gateway = await newGatewayIdentity(authority);
  const marks = {
    '<authority cert>': authority.cert,
    '<authority key>': authority.key,
    '<gateway cert>': gateway.cert,
    '<gateway key>': gateway.key,
    '<gateway cert id>': certificateId(new X509Certificate(gateway.cert).raw),
  };
  for (const file of ['gateway.json', 'data/iot-endpoint.jsonl', 'data/iot-certificates.jsonl'])
    edit(file, (text) => text.replaceAll(/"(<[a-z ]+>)"/g, (_, mark) => JSON.stringify(marks[mark])));

  // A queue drops a message after some days, but an upgrade takes minutes. The messages' bodies are untouched.
  edit('data/sqs.jsonl', (text) => text.replaceAll(/(?<="SentTimestamp":"?)\d+/g, String(Date.now())));

  return {
    dataFolder: join(folder, 'data'),
    /** The path of the gateway's config, pointed at a broker, since the port that it had may be taken. */
    configFor(url: string) {
      edit('gateway.json', (text) => text.replace(/mqtts:[^"]+/, url));
      return join(folder, 'gateway.json');
    },
  };
}

/**
 * An `intercept` that has the patient's batches arrive at `time`, by IoT Core's clock. Batches that arrive over a
 * year late are taken for a wrong clock's and timed anew, which is not what a spool meets after an upgrade.
 */
export const arrivingAt = (patientId: string, time: number) => (call, forward) => {
  if (call.action !== 'GetRecords') return forward();
  return forward().then((reply) => {
    const page = JSON.parse(reply.body.toString());
    for (const record of page.Records ?? []) {
      if (record.PartitionKey !== patientId) continue;
      const upload = { ...JSON.parse(Buffer.from(record.Data, 'base64').toString()), receivedAt: time };
      record.Data = Buffer.from(JSON.stringify(upload)).toString('base64');
    }
    return { ...reply, body: JSON.stringify(page) };
  });
};
