import * as v from 'valibot';

export const DEFAULT_TEAM = 'default';
export const CHANNELS = ['sms', 'email'] as const;
export type Channel = (typeof CHANNELS)[number];

export const TeamNameSchema = v.pipe(
  v.string(),
  v.regex(/^[a-z0-9][a-z0-9-]{0,31}$/, 'must be up to 32 lower-case letters, digits or hyphens'),
);

/** A team has one topic a channel, so that no filter policy is needed: an account may have only 10,000 of those. */
export function teamTopic(prefix: string, team: string, channel: Channel): string {
  return `${prefix}${team}-${channel}`;
}
