import { WardlineError } from '../errors.js';
import type { Item } from './versioned-table.js';

/** An item that a later release wrote. It is left untouched, since rewriting it would drop what isn't understood. */
class VersionError extends WardlineError {}

export function checkVersion(item: Item, latest: number, what: string): void {
  const version = Number(item.v?.N);
  if (!(version >= 1 && version <= latest))
    throw new VersionError(`${what} has version ${item.v?.N}, which this release doesn't know.`);
}

/** The value of an `expires` attribute. DynamoDB may delete an item days after that, so nothing relies on it. */
export function expiry(from: number, days: number): { N: string } {
  return { N: String(Math.ceil(from / 1000) + days * 86_400) };
}
