import type { Receipt } from '../vitals/upload.js';
import { reasonOf, UploadError } from './errors.js';
import type { Transport } from './request-link.js';

const TIMEOUT_MS = 15_000;
const ACCEPTED = 202;

/** Posts each message to Wardline's upload address, with `fetch`. */
export function httpsTransport({ url, token }: { readonly url: string; readonly token: string }): Transport {
  let settingsTag: string | undefined;
  return {
    async send(body) {
      const stop = new AbortController();
      const timer = setTimeout(() => stop.abort(), TIMEOUT_MS);
      try {
        const response = await fetch(settingsTag ? `${url}?settings=${encodeURIComponent(settingsTag)}` : url, {
          method: 'POST',
          headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
          body,
          redirect: 'error',
          signal: stop.signal,
        }).catch((error: Error) => {
          throw new Error(
            stop.signal.aborted
              ? `${url} did not answer`
              : `${url} can't be reached (${reasonOf(error.cause ?? error)})`,
          );
        });
        const reply = ((await response.json().catch(() => undefined)) ?? {}) as Partial<Receipt> & { error?: unknown };
        if (response.status === ACCEPTED) {
          settingsTag = reply.settingsTag ?? settingsTag;
          return reply;
        }
        const retryAfterMs = 1000 * Number(response.headers.get('retry-after')) || 0;
        // A hotel's sign-in page answers too, and its 400 says nothing of the message.
        if (typeof reply.error !== 'string')
          throw new UploadError(`${url} answered ${response.status}`, 0, retryAfterMs);
        throw new UploadError(reply.error, response.status, retryAfterMs);
      } finally {
        clearTimeout(timer);
      }
    },
  };
}
