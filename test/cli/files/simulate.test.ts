import { createHash } from 'node:crypto';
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

it('prints what the last release printed', async () => {
  const { stdout } = await wardline('simulate --scenario slow-decline --seed 7'.split(' '));
  expect(createHash('sha256').update(stdout).digest('hex').slice(0, 16)).toBe('e138fa54f7c37bc7');
});

it.each([
  ['walk', '', []],
  ['low-glucose', ',glucose', ['medium', 'high']],
  ['bradyarrhythmia', '', ['high', 'high']],
])('prints %s at home, with no empty column, for replay to read', async (scenario, extra, priorities) => {
  const [path, config] = ['home.csv', 'home.json'].map((name) => join(scratchFolder(), name));
  const { stdout } = await wardline(['simulate', '--preset', 'home', '--scenario', scenario]);
  const [header, first] = stdout.split('\n');
  expect(header).toBe(`Time [s],hr,activity,pulse,spo2,nibpSys,nibpDia,temp,weight${extra}`);
  expect(first.split(',')).not.toContain('');
  writeFileSync(path, stdout);
  writeFileSync(config, JSON.stringify({ preset: 'home' }));
  const replayed = await wardline(['replay', '--config', config, '--format', 'jsonl', path]);
  expect(replayed.status).toBe(0);
  expect(jsonLines(replayed.stdout)).toMatchObject(priorities.map((priority) => ({ priority })));
});

it.each([
  ['--scenario walk', 'needs --preset home'],
  ['--preset home --kit ward', 'has its own kit'],
  ['--preset home --scenario shock', 'a person at home lacks'],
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
