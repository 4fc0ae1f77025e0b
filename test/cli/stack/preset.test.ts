import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseSettings } from '../../../lib/index.js';
import { administeredStack } from '../../support/administered.js';
import { scratchFolder } from '../../support/command.js';

const site = administeredStack();

const ownSettings = async (id: string): Promise<unknown> => (await site.json('patient', 'show', id)).ownSettings;

function fileOf(text: string): string {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, text);
  return path;
}

it("changes only a patient's preset, and shows it", async () => {
  const own = { detector: 'haar-hampel', escalation: { repeats: 5 } };
  await site.ok('patient', 'add', 'a1', '--config', fileOf(JSON.stringify(own)));
  expect(await ownSettings('a1')).toEqual(own);
  const { stderr } = await site.ok('patient', 'set', 'a1', '--preset', 'home');
  expect(stderr).toBe('Changed patient a1.\nTheir preset is now home, in place of hospital.\n');
  await site.ok('patient', 'set', 'a1', '--detector', 'corroborated');
  expect(await ownSettings('a1')).toEqual({ ...own, detector: 'corroborated', preset: 'home' });
  expect((await site.ok('patient', 'show', 'a1')).stdout).toContain('preset = "home"  (their own)');
  expect((await site.ok('patient', 'list')).stdout).toMatch(/PRESET.*\na1 .* home +corroborated/);
  expect(await site.refusal('patient', 'set', 'a1')).toContain('--preset');
  expect(await site.refusal('patient', 'set', 'a1', '--preset', 'hom')).toContain('hospital, home');
}, 120_000);

it("gives a gateway its patient's preset", async () => {
  await site.ok('patient', 'add', 'g1', '--preset', 'home');
  const { stdout } = await site.ok('gateway', 'add', 'g1', '--out', scratchFolder());
  const { settings } = JSON.parse(readFileSync(stdout.trim(), 'utf8'));
  expect(parseSettings(settings)).toEqual(parseSettings({ preset: 'home' }));
});

it('imports a preset, keeps it for an empty cell, and names the line of a bad one', async () => {
  const withLines = (text: string): string[] => ['patient', 'import', fileOf(`id,Preset,detector\n${text}`)];
  expect(await site.refusal(...withLines('i1,home,\ni2,hom,'))).toMatch(/line 3: .*"preset" .*hospital.*home/);
  expect((await site.ok(...withLines('i1,home,'))).stderr).toContain('1 new');
  await site.ok(...withLines('i1,,haar-hampel'));
  expect(await ownSettings('i1')).toEqual({ preset: 'home', detector: 'haar-hampel' });
});
