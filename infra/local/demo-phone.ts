import type { Care } from '../../lib/aws/care.js';
import { HOME_SETTINGS } from '../../lib/simulate/home/demo.js';
import { invitePhone } from '../../lib/upload/phone-link.js';

const PATIENT = 'demo-phone';

/** A link that enrols a browser as a patient at home. It replaces the unused one of an earlier run. */
export async function demoPhoneLink(
  { patients, roster, gateways }: Care,
  outputs: Record<string, string>,
): Promise<string> {
  const patient = (await patients.get(PATIENT))?.value;
  if (!patient || patient.erasedAt !== undefined)
    await roster.add(PATIENT, { name: 'You, on the phone page', settings: HOME_SETTINGS });
  for (const { id, tokenHash } of await gateways.list(PATIENT)) if (!tokenHash) await gateways.remove(id);
  return (await invitePhone(gateways, outputs, PATIENT, Date.now())).link;
}
