import { type GatewayStore, newGatewayRecord } from './gateway-record.js';

/** Makes a gateway for a phone, and the link that enrols it. The code is in the fragment, which no server is sent. */
export async function invitePhone(
  gateways: GatewayStore,
  { ConsoleUrl, RuleName }: Readonly<Record<string, string>>,
  patientId: string,
  now: number,
): Promise<{ name: string; link: string }> {
  const { record, credential } = newGatewayRecord(RuleName, patientId, 'phone', now);
  await gateways.change(record.id, () => record);
  return { name: record.name, link: `${ConsoleUrl}/phone#${credential}` };
}
