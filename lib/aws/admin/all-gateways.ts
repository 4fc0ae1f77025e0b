import { Gateways } from './gateways.js';
import type { Installation } from './installation.js';

export interface ListedGateway {
  readonly name: string;
  readonly patientId: string;
  readonly kind: 'mqtt' | 'https' | 'phone' | 'phone, not yet enrolled';
  revoke(): Promise<void>;
}

/** An installation's gateways of every kind, or one patient's. */
export async function allGateways(
  { connection, outputs, care }: Installation,
  patientId?: string,
): Promise<ListedGateway[]> {
  const things = new Gateways(connection, outputs);
  const [overMqtt, overHttps] = await Promise.all([things.list(patientId), care.gateways.list(patientId)]);
  return [
    ...overMqtt.map((thing): ListedGateway => ({ ...thing, kind: 'mqtt', revoke: () => things.revoke(thing.name) })),
    ...overHttps.map(
      (record): ListedGateway => ({
        name: record.name,
        patientId: record.patientId,
        kind: !record.invitation ? 'https' : record.tokenHash ? 'phone' : 'phone, not yet enrolled',
        revoke: () => care.gateways.remove(record.id),
      }),
    ),
  ].sort((a, b) => a.name.localeCompare(b.name));
}
