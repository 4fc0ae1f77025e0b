import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, wardline } from '../../support/command.js';

it('compares by scenario and by stage, and keeps a file name as text in the report', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, '<b>bed.csv'), (await wardline(['simulate', '--minutes', '13'])).stdout);
  const flags = ['--stages', '--format', 'json', '--report', 'out.html'];
  const { stdout } = await wardline(['evaluate', '--detector', 'corroborated', '<b>bed.csv', ...flags], { cwd });
  const rows = Object.fromEntries(JSON.parse(stdout).contenders.map((row) => [row.name, row]));
  expect(rows.corroborated.scenarios.asystole.emergenciesCaught).toEqual({ count: 1, cases: 1 });
  expect(Object.keys(rows)).toEqual(expect.arrayContaining(['corroborated, no arrest', 'corroborated, gate haar']));
  expect(rows['corroborated, no limits'].failures.map(({ scenario }) => scenario)).toContain('tachyarrhythmia');
  const html = readFileSync(join(cwd, 'out.html'), 'utf8');
  expect(html).toContain('&#60;b&#62;bed');
  expect(html).toContain('ROC curve of corroborated (gate alone)');
  expect(html).not.toMatch(/<b>|<script|NaN/);
});

it('says why a recording gave no cases', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'short.csv'), 'time,spo2\n0,97\n');
  const { status, stdout } = await wardline(['evaluate', 'short.csv'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain('short: has no calm stretch long enough for');
  expect(stdout).toContain('short: lacks ');
  expect(stdout).not.toMatch(/NaN|Infinity/);
});

it.each([
  [['--detector', 'fixed-limit'], 'not fixed-limit.'],
  [['--repeats', '1.5'], 'whole number'],
  [['absent.csv'], 'no such file'],
  [['--report', 'absent/out.html'], 'folder does not exist'],
])('refuses %j before any work', async (args, message) => {
  const { status, stderr } = await wardline(['evaluate', ...args]);
  expect(status).toBe(1);
  expect(stderr).toContain(message);
  expect(stderr).not.toContain('Evaluating');
});
