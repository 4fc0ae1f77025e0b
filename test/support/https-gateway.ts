import { hashOf } from '../../lib/upload/gateway-record.js';

/** A patient's HTTPS gateway, the same each time that it is asked for. */
export async function httpsGatewayFor({ gateways }, outputs, patientId: string) {
  const [id, secret] = [hashOf(patientId).slice(0, 16), hashOf(`secret ${patientId}`).slice(0, 43)];
  await gateways.change(id, () => ({ id, name: `https-${patientId}`, patientId, tokenHash: hashOf(secret) }));
  return { version: 1, url: outputs.UploadUrl, token: `${id}.${secret}`, patientId };
}

export async function post({ url, token }, body: string) {
  const reply = await fetch(url, { method: 'POST', headers: { authorization: `Bearer ${token}` }, body });
  return { status: reply.status, retryAfter: reply.headers.get('retry-after'), body: await reply.json() };
}
