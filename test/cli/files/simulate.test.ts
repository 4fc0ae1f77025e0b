import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { simulatePatient } from '../../../lib/simulate/patient.js';
import { readingsOf } from '../../../lib/vitals/sample.js';
import { jsonLines, scratchFolder, wardline } from '../../support/command.js';

it('prints CSV that convert reads back exactly', async () => {
  const path = join(scratchFolder(), 'bed.csv');
  writeFileSync(path, (await wardline('simulate --scenario asystole --at 20 --minutes 1 --seed 4'.split(' '))).stdout);
  const samples = simulatePatient({
    seed: 4,
    kit: 'icu',
    start: 0,
    seconds: 60,
    events: [{ scenario: 'asystole', atSeconds: 20 }],
  });
  const { stdout, stderr } = await wardline(['convert', path]);
  expect(jsonLines(stdout)).toEqual(
    Array.from(samples, ({ time, values }) => ({ offsetSeconds: time / 1000, ...readingsOf(values) })),
  );
  expect(stderr).toContain('"hr" as hr');
});

it.each([
  ['--scenario apnea', 'Did you mean "apnoea"?'],
  ['--scenario shock --kit home', 'the home kit lacks'],
  ['--scenario shock --at 90 --minutes 1', "past the recording's end"],
])('refuses %s', async (flags, message) => {
  expect(await wardline(['simulate', ...flags.split(' ')])).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
