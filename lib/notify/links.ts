import { createHash, createHmac, timingSafeEqual } from 'node:crypto';

export interface Keys {
  readonly current: string;
  /** Still good for alarm links, so that a rotation doesn't break the SMS that someone is about to open. */
  readonly previous?: string;
}

export interface KeySource {
  current(maxAgeMs?: number): Promise<Keys>;
}

/** What a link lets its holder see. */
export type Grant =
  | { readonly scope: 'ward'; readonly team: string; readonly expiresAt: number }
  | { readonly scope: 'episode'; readonly episodeId: string; readonly teamTag: string; readonly expiresAt: number };

export const EPISODE_LINK_MS = 24 * 3_600_000;

// A token is "1", then the base64url of a signature, an expiry in minutes and a subject, then "w" or "e" for its scope.
// It is this terse so that an SMS has room for it, and it ends in a letter so that phones take all of it as the link.
const VERSION = '1';
const SIGNATURE_BYTES = 13;
const EXPIRY_BYTES = 4;
const EPISODE_ID_BYTES = 10;
const TEAM_TAG_BYTES = 3;
const TOKEN = /^1([\w-]{24,80})([we])$/;

/** The token goes in the fragment, which a browser never sends, so it stays out of access logs and link previews. */
function link(consoleUrl: string, key: string, scope: 'w' | 'e', subject: Buffer, expiresAt: number): string {
  const body = Buffer.concat([Buffer.alloc(EXPIRY_BYTES), subject]);
  body.writeUInt32BE(Math.floor(expiresAt / 60_000));
  const token = Buffer.concat([signature(key, scope, body), body]).toString('base64url');
  return `${consoleUrl.replace(/\/$/, '')}/#${VERSION}${token}${scope}`;
}

export function wardLink(consoleUrl: string, keys: Keys, team: string, expiresAt: number): string {
  return link(consoleUrl, keys.current, 'w', Buffer.from(team), expiresAt);
}

export function episodeLink(
  consoleUrl: string,
  keys: Keys,
  episodeId: string,
  team: string,
  expiresAt: number,
): string {
  return link(consoleUrl, keys.current, 'e', Buffer.from(episodeId + teamTag(team), 'hex'), expiresAt);
}

/** Tells a patient's few teams apart in less room than a name. */
export function teamTag(team: string): string {
  return createHash('sha256').update(team).digest().subarray(0, TEAM_TAG_BYTES).toString('hex');
}

/** What a token grants, or nothing if it is malformed, altered or expired. */
export function readToken(token: string, keys: Keys, now: number): Grant | undefined {
  const [, text, scope] = TOKEN.exec(token) ?? [];
  const bytes = Buffer.from(text ?? '', 'base64url');
  // Base64 has spare bits, so two texts can stand for the same bytes.
  if (bytes.toString('base64url') !== text) return undefined;
  const body = bytes.subarray(SIGNATURE_BYTES);
  const isSignedWith = (key?: string): boolean =>
    key !== undefined && timingSafeEqual(signature(key, scope, body), bytes.subarray(0, SIGNATURE_BYTES));
  if (!isSignedWith(keys.current) && !(scope === 'e' && isSignedWith(keys.previous))) return undefined;
  const expiresAt = body.readUInt32BE() * 60_000;
  if (now >= expiresAt) return undefined;
  const subject = body.subarray(EXPIRY_BYTES);
  if (scope === 'w') return { scope: 'ward', team: subject.toString(), expiresAt };
  return {
    scope: 'episode',
    episodeId: subject.toString('hex', 0, EPISODE_ID_BYTES),
    teamTag: subject.toString('hex', EPISODE_ID_BYTES),
    expiresAt,
  };
}

function signature(key: string, scope: string, body: Buffer): Buffer {
  return createHmac('sha256', key)
    .update(VERSION + scope)
    .update(body)
    .digest()
    .subarray(0, SIGNATURE_BYTES);
}
