import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, wardline } from '../../support/command.js';

/** Three minutes of SpO2 just under 90: an alarm in hospital, and too short for one at home. */
const DIP = Array.from({ length: 1200 }, (_, s) => `${s},${(s >= 600 && s < 780 ? 87 : 95) + (s % 3)}`);

function commandOn(command: string[], recording: string): (...flags: string[]) => Promise<string> {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'a.csv'), recording);
  writeFileSync(join(cwd, 'home.json'), '{"preset":"home"}');
  return async (...flags) => {
    const { status, stdout, stderr } = await wardline([...command, ...flags, 'a.csv'], { cwd });
    expect(status, stderr).toBe(0);
    return stdout;
  };
}

it("replays with the flag's preset, or else the file's", async () => {
  const replay = commandOn(['replay', '--format', 'jsonl'], ['Time [s],spo2', ...DIP].join('\n'));
  const hospital = await replay();
  expect(hospital).toContain('"emergency"');
  expect(await replay('--preset', 'home')).toBe('');
  expect(await replay('--config', 'home.json')).toBe('');
  expect(await replay('--config', 'home.json', '--preset', 'hospital')).toBe(hospital);
});

it('evaluates with a preset', async () => {
  const { stdout } = await wardline(['simulate', '--minutes', '13']);
  const evaluate = commandOn(['evaluate', '--detector', 'corroborated', '--format', 'json'], stdout);
  const home = await evaluate('--preset', 'home');
  expect(home).toBe(await evaluate('--config', 'home.json'));
  expect(home).not.toBe(await evaluate());
});

it.each(['replay', 'evaluate'])('%s refuses an unknown preset', async (command) => {
  const result = await wardline([command, '--preset', 'hom', 'a.csv']);
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining('hospital, home') });
});
