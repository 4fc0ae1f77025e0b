// A program written against a release must keep working. Additions pass. Never edit a release's surface.json.
import { execFile, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { checkProps } from '../../infra/props.js';
import { encodeState, initialState, parseBatch, parseSettings } from '../../lib/index.js';
import { scratchFolder } from '../support/command.js';
import { lost, RELEASES } from '../support/releases.js';

const root = resolve(import.meta.dirname, '../..');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

let today = { lists: {}, commands: {} };
beforeAll(async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [join(root, 'test/support/public-surface.mjs'), root]);
  today = JSON.parse(stdout);
});

describe.each(RELEASES)('%s', (_, folder) => {
  const { lists, commands, types, batches } = readJson(folder, 'surface.json');

  it.each(Object.keys(lists))('has lost nothing from %s', (name) => {
    expect(lost(lists[name], today.lists[name])).toEqual([]);
  });

  it.each(Object.keys(commands))('takes all that "%s" took, and needs no more', (name) => {
    expect(Object.keys(today.commands)).toContain(name);
    expect(lost(commands[name].offers, today.commands[name].offers), 'no longer taken').toEqual([]);
    expect(lost(today.commands[name].needs, commands[name].needs), 'newly needed').toEqual([]);
  });

  it('declares every type, with its members', () => {
    const { exports } = readJson(root, 'package.json');
    const lines = Object.entries(types).flatMap(([entry, declared], i) => [
      `import type * as entry${i} from ${JSON.stringify(join(root, exports[entry].types.replace(/\.d\.ts$/, '.js')))};`,
      ...Object.entries(declared).map(([name, members]) => {
        const type = `entry${i}.${name}`;
        return `export type ${name}${i} = [${[type, ...members.map((member) => `${type}['${member}']`)]}];`;
      }),
    ]);
    const program = join(scratchFolder(), 'program.mts');
    writeFileSync(program, lines.join('\n'));
    const flags = [
      '--ignoreConfig',
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      '--types',
      'node',
    ];
    const tsc = ['node_modules/typescript/bin/tsc', ...flags, program];
    const { status, stdout, stderr } = spawnSync(process.execPath, tsc, { cwd: root, encoding: 'utf8' });
    expect(status, stdout + stderr).toBe(0);
  });

  it("accepts the construct's props, and needs none", () => {
    const props = Object.fromEntries(types['./cdk'].WardlineProps.map((name) => [name, undefined]));
    expect(() => checkProps(props)).not.toThrow();
  });

  it('accepts its batches', () => {
    for (const batch of batches) expect(parseBatch(Buffer.from(JSON.stringify(batch)))).toMatchObject(batch);
  });
});

it('gives a state as a Buffer', () => {
  expect(Buffer.isBuffer(encodeState(initialState('bed-1', parseSettings())))).toBe(true);
});
