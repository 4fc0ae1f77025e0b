import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const fixtures = join(import.meta.dirname, '../fixtures');

/** Each release's name, and the folder of what its own code wrote. */
export const RELEASES = readdirSync(fixtures)
  .filter((name) => name.startsWith('release-'))
  .map((name) => [name, join(fixtures, name)]);

/** What a release had that is now gone. Additions don't count. */
export const lost = (released: string[], today: string[] = []) => released.filter((line) => !today.includes(line));
