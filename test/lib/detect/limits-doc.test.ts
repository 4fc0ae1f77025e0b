import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { homeRows, limitRows } from '../../support/limits-table.js';

it('shows clinicians the limits that the code uses, in both presets', () => {
  const shown = readFileSync('docs/detection.md', 'utf8')
    .split('\n')
    .filter((line) => /^\| `\w+` \| \w+ (≤|≥|off)/.test(line));
  expect(shown).toEqual([...limitRows, ...homeRows]);
});
