import { save, saved } from './saved.js';

const TIMEOUT_MS = 20_000;

/** The code in the page's link, unless this phone has already enrolled with it. */
export function unusedCode(): string | undefined {
  const code = location.hash.slice(1);
  const gatewayOf = (credential = ''): string => credential.split('.')[0];
  return code && gatewayOf(code) !== gatewayOf(saved.enrolment?.token) ? code : undefined;
}

/** Trades the code for this phone's token. Returns what went wrong, in the patient's words, if anything did. */
export async function enrol(code: string): Promise<string | undefined> {
  const secret = saved.secret?.code === code ? saved.secret : { code, value: newSecret() };
  if (!save({ secret })) return 'This browser cannot save your readings. Open the link in Chrome or Safari.';
  const spent = 'This link has been used, or is too old. Ask your care team for a new one.';
  if (!/^[\w.-]+$/.test(code)) return spent;
  try {
    const response = await fetch('enrol', {
      method: 'POST',
      headers: { authorization: `Bearer ${code}`, 'content-type': 'application/json' },
      body: JSON.stringify({ secret: secret.value }),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (response.status === 401) return spent;
    if (!response.ok) return 'That did not work. Please press Start again.';
    const { token, patientId, settings } = await response.json();
    const isSamePatient = patientId === saved.enrolment?.patientId;
    const enrolment = { token, patientId, settings, at: Date.now() };
    save({ enrolment, secret: undefined, ...(!isSamePatient && { sensors: {}, lastWeight: undefined }) });
    return undefined;
  } catch {
    return 'This phone has no internet. Please press Start again when it does.';
  }
}

function newSecret(): string {
  const base64 = btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(32))));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}
