import { readdirSync, readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, it } from 'vitest';

const ROOT = resolve(import.meta.dirname, '..');
const CORE = ['lib/alarms', 'lib/detect', 'lib/stats', 'lib/vitals', 'lib/binary'];
/** Imports run down these rows. `lib` stands for the files directly in it, but for the package's entry. */
const ROWS = [
  ['cli'],
  ['cli/files', 'cli/stack'],
  ['cli/terminal'],
  ['infra', 'lib/index.ts'],
  ['web'],
  ['functions'],
  ['lib/aws'],
  ['lib/console', 'lib/watch', 'lib/upload'],
  ['lib/ingest', 'lib/notify', 'lib/history'],
  ['lib/patients'],
  ['lib/gateway', 'lib/recordings', 'lib/simulate', 'lib/evaluate', 'lib/report', 'lib/plan'],
  CORE,
  ['lib'],
];
const SDK = /^(@aws-sdk\/|@smithy\/|aws-sdk|@aws-lambda-powertools\/)/;
const CDK = /^(aws-cdk-lib|constructs|cdk-nag)(\/|$)/;
const CORE_PACKAGES = /^(valibot|ml-matrix|crc-32|@noble\/hashes\/.*)$/;
const IMPURE =
  /\bDate\.now\b|\bnew Date\b(?!\([^)])|(?<!new )\bDate\(|\b(process|performance|globalThis)[.[]|=process\b|\bMath\.random\b|\b(Buffer|random(UUID|Bytes|Int|Fill\w*)|getRandomValues|setTimeout|setInterval)\b/;
const BIT_TRICK = /<<|>>|~[\w(]|(?<!&)&(?!&)|(?<!\|)\|(?!\|)/;

const sources = Object.fromEntries(
  ['cli', 'infra', 'web', 'functions', 'lib']
    .flatMap((top) => readdirSync(resolve(ROOT, top), { recursive: true }).map((path) => `${top}/${path}`))
    .filter((path) => path.endsWith('.ts'))
    .map((path) => [path.replaceAll('\\', '/'), readFileSync(resolve(ROOT, path), 'utf8')]),
);

/** Static, dynamic and type imports: a package's name, or a path from the root. */
function importsOf(path, text) {
  return [...text.matchAll(/(?<![\w.'])(?:from |import |import\(\s*)'([^'\s]+)'/g)].map(([, name]) =>
    name.startsWith('.') ? posix.join(posix.dirname(path), name).replace(/\.js$/, '.ts') : name,
  );
}

/** A folder that isn't in the table has none. */
function folderOf(path) {
  const [top, next, ...rest] = path.split('/');
  const own = ROWS.flat().find((folder) => folder === `${top}/${next}`);
  return own ?? (rest.length > 0 && ['lib', 'cli'].includes(top) ? undefined : top);
}

const rowOf = (path) => ROWS.findIndex((row) => row.includes(folderOf(path)));

function wrongWay(path, target) {
  if (/^(test|scripts|dist|wardline)(\/|$)/.test(target)) return true;
  if (CDK.test(target)) return !path.startsWith('infra/');
  if (SDK.test(target)) return /^(web|lib(?!\/aws\/))/.test(path);
  return target.endsWith('.ts') && rowOf(target) >= 0 && rowOf(target) < rowOf(path);
}

/** One circle in a graph, if it has any. */
function circleIn(edges: Map<string, string[]>) {
  const done = new Set();
  const visit = (node, trail) => {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (done.has(node)) return undefined;
    done.add(node);
    return (edges.get(node) ?? []).reduce((found, next) => found ?? visit(next, [...trail, node]), undefined);
  };
  return [...edges.keys()].reduce((found, node) => found ?? visit(node, []), undefined);
}

function breaches(files) {
  const found = [];
  const imports = new Map(Object.entries(files).map(([path, text]) => [path, importsOf(path, text)]));
  const folders = new Map();
  for (const [path, targets] of imports) {
    if (rowOf(path) < 0) found.push(`${path} is in no known folder`);
    for (const target of targets) if (wrongWay(path, target)) found.push(`${path} imports ${target}`);
    const others = targets.filter((target) => target in files).map(folderOf);
    const own = folderOf(path);
    folders.set(own, [...(folders.get(own) ?? []), ...others.filter((other) => other !== own)]);
  }
  for (const circle of [circleIn(imports), circleIn(folders)]) if (circle) found.push(circle.join(' > '));

  // The set grows as it is walked, so whatever the core imports is held to its rule.
  const core = new Set([...imports.keys()].filter((path) => CORE.includes(folderOf(path))));
  for (const path of core) {
    const { code } = transformSync(files[path], { loader: 'ts', minifyWhitespace: true });
    const use = IMPURE.exec(code) ?? (/^lib\/(detect|alarms)\//.test(path) ? BIT_TRICK.exec(code) : null);
    if (use) found.push(`${path} uses ${use[0]}`);
    for (const target of imports.get(path)) {
      if (target in files) core.add(target);
      else if (!CORE_PACKAGES.test(target)) found.push(`${path} imports ${target}`);
    }
  }
  return found;
}

it('imports one way, and keeps the core free of Node, the clock, the environment and randomness', () => {
  expect(importsOf('lib/alarms/replay.ts', sources['lib/alarms/replay.ts'])).toContain('lib/alarms/step.ts');
  expect(breaches(sources)).toEqual([]);
});

it.each([
  ['lib/notify/a.ts', "import { a } from '../../functions/notify/handler.js';"],
  ['lib/notify/a.ts', "import type { A } from '../console/views.js';"],
  ['lib/patients/a.ts', "import { a } from '../ingest/arrival.js';"],
  ['lib/gateway/a.ts', "import { a } from '../patients/profile.js';"],
  ['lib/a.ts', "import { a } from './vitals/signals.js';"],
  ['lib/pipeline/a.ts', 'export const a = 1;'],
  ['functions/a.ts', "import type { A } from '../infra/props.js';"],
  ['functions/a.ts', "import { el } from '../web/parts/dom.js';"],
  ['infra/a.ts', "await import('../cli/terminal/output.js');"],
  ['cli/terminal/a.ts', "import '../stack/target.js';"],
  ['cli/a.ts', "export * from '../test/support/care.js';"],
  ['cli/a.ts', "import 'aws-cdk-lib';"],
  ['lib/notify/a.ts', "import { SNSClient } from '@aws-sdk/client-sns';"],
  ['lib/gateway/a.ts', "import { openCare } from '../aws/care.js';"],
  ['lib/detect/a.ts', 'export const a = Date.now();'],
  ['lib/detect/a.ts', 'export const a = new Date();'],
  ['lib/detect/a.ts', 'export const a = performance.now();'],
  ['lib/detect/a.ts', 'export const a = (set) => set & (set - 1);'],
  ['lib/alarms/a.ts', 'export const a = process.env.A;'],
  ['lib/alarms/a.ts', "import { createHash } from 'node:crypto';"],
  ['lib/binary/a.ts', 'export const a = Buffer.alloc(1);'],
  ['lib/stats/a.ts', 'export const a = Math.random();'],
])('objects to %s with %s', (path, text) => {
  expect(breaches({ [path]: text })).toEqual([expect.stringContaining(path)]);
});

it('objects to a circle of files, or of folders in one row', () => {
  const files = { 'lib/plan/a.ts': "import type { B } from './b.js';", 'lib/plan/b.ts': "import './a.js';" };
  expect(breaches(files)).toEqual(['lib/plan/a.ts > lib/plan/b.ts > lib/plan/a.ts']);
  const folders = {
    'lib/ingest/a.ts': "import '../notify/a.js';",
    'lib/ingest/b.ts': '',
    'lib/notify/a.ts': "import '../ingest/b.js';",
  };
  expect(breaches(folders)).toEqual(['lib/ingest > lib/notify > lib/ingest']);
});

it('follows the core into what it imports', () => {
  const files = { 'lib/stats/a.ts': "import '../b.js';", 'lib/b.ts': 'export const b = Date.now();' };
  expect(breaches(files)).toEqual(['lib/b.ts uses Date.now']);
});
