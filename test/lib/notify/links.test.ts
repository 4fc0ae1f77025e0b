import fc from 'fast-check';
import { expect, it } from 'vitest';
import { episodeLink, readToken, teamTag, wardLink } from '../../../lib/notify/links.js';

const keys = { current: 'new key' };
const expiresAt = Date.UTC(2026, 0, 2);
const episodeId = '0123456789abcdef0123';
const tokenOf = (link: string) => link.split('#')[1];
const ward = tokenOf(wardLink('https://console', keys, 'a', expiresAt));
const episode = tokenOf(episodeLink('https://console', keys, episodeId, 'night', expiresAt));

it('grants what was signed until it expires', () => {
  expect(readToken(ward, keys, expiresAt - 1)).toEqual({ scope: 'ward', team: 'a', expiresAt });
  expect(readToken(episode, keys, expiresAt - 1)).toEqual({
    scope: 'episode',
    episodeId,
    teamTag: teamTag('night'),
    expiresAt,
  });
  expect(readToken(ward, keys, expiresAt)).toBeUndefined();
  expect(readToken(episode, keys, expiresAt)).toBeUndefined();
});

it('grants nothing once any character is changed', () => {
  const alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
  const altered = [ward, episode, tokenOf(wardLink('', keys, 'ab', expiresAt))].flatMap((token) =>
    [...token].flatMap((own, at) =>
      [...alphabet.replace(own, ''), ''].map((other) => token.slice(0, at) + other + token.slice(at + 1)),
    ),
  );
  expect(altered.filter((token) => readToken(token, keys, 0))).toEqual([]);
});

it('grants nothing for any other text', () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.string(), fc.stringMatching(/^1[\w-]{0,90}[we]$/)),
      (token) => readToken(token, keys, 0) === undefined,
    ),
  );
});

it('keeps alarm links, but not ward links, through one rotation', () => {
  const rotated = { current: 'newer key', previous: keys.current };
  expect(readToken(episode, rotated, 0)).toBeDefined();
  expect(readToken(ward, rotated, 0)).toBeUndefined();
  expect(readToken(episode, { current: 'newest key', previous: rotated.current }, 0)).toBeUndefined();
});
