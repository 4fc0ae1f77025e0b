import { readdirSync, readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, it } from 'vitest';

const ROOT = resolve(import.meta.dirname, '..');
/** Each may import only itself and those after it. */
const LAYERS = ['cli', 'infra', 'functions', 'lib'];
const SDK = /^(@aws-sdk\/|@smithy\/|aws-sdk|@aws-lambda-powertools\/)/;
const CDK = /^(aws-cdk-lib|constructs|cdk-nag)(\/|$)/;
const PURE = /^lib\/(detect|alarms|stats)\//;
const PURE_PACKAGES = ['valibot', 'ml-matrix', 'node:crypto', 'node:zlib'];
const IMPURE =
  /\bDate\.now\b|\bnew Date\b(?!\([^)])|(?<!new )\bDate\(|\b(process|performance|globalThis)[.[]|=process\b|\bMath\.random\b|\b(random(UUID|Bytes|Int|Fill\w*)|getRandomValues|setTimeout|setInterval)\b/;

const sources = Object.fromEntries(
  LAYERS.flatMap((layer) => readdirSync(resolve(ROOT, layer), { recursive: true }).map((path) => `${layer}/${path}`))
    .filter((path) => path.endsWith('.ts'))
    .map((path) => [path.replaceAll('\\', '/'), readFileSync(resolve(ROOT, path), 'utf8')]),
);

/** Static, dynamic and type imports: a package's name, or a path from the root. */
function importsOf(path, text) {
  return [...text.matchAll(/(?<![\w.'])(?:from |import |import\(\s*)'([^'\s]+)'/g)].map(([, name]) =>
    name.startsWith('.') ? posix.join(posix.dirname(path), name).replace(/\.js$/, '.ts') : name,
  );
}

function wrongWay(path, target) {
  const rank = (file) => LAYERS.indexOf(file.split('/')[0]);
  if (rank(target) >= 0 && rank(target) < rank(path)) return true;
  if (/^(test|scripts|dist|wardline)(\/|$)/.test(target)) return true;
  if (CDK.test(target)) return !path.startsWith('infra/');
  return /^lib\/(?!aws\/)/.test(path) && (SDK.test(target) || target.startsWith('lib/aws/'));
}

function breaches(files) {
  const found = [];
  for (const [path, text] of Object.entries(files))
    for (const target of importsOf(path, text)) if (wrongWay(path, target)) found.push(`${path} imports ${target}`);

  // The set grows as it is walked, so whatever the pure folders import is held to their rule.
  const pure = new Set(Object.keys(files).filter((path) => PURE.test(path)));
  for (const path of pure) {
    const { code } = transformSync(files[path], { loader: 'ts', minifyWhitespace: true });
    const use = IMPURE.exec(code);
    if (use) found.push(`${path} uses ${use[0]}`);
    for (const target of importsOf(path, files[path])) {
      if (target in files) pure.add(target);
      else if (!PURE_PACKAGES.includes(target)) found.push(`${path} imports ${target}`);
    }
  }
  return found;
}

it('imports one way, and detects without the clock, the environment or randomness', () => {
  expect(importsOf('lib/alarms/replay.ts', sources['lib/alarms/replay.ts'])).toContain('lib/alarms/step.ts');
  expect(breaches(sources)).toEqual([]);
});

it.each([
  ['lib/care/a.ts', "import { a } from '../../functions/telemetry.js';"],
  ['functions/a.ts', "import type { A } from '../infra/props.js';"],
  ['infra/a.ts', "await import('../cli/terminal/output.js');"],
  ['cli/a.ts', "export * from './support/care.js';"],
  ['cli/a.ts', "import 'aws-cdk-lib';"],
  ['lib/care/a.ts', "import { SNSClient } from '@aws-sdk/client-sns';"],
  ['lib/gateway/a.ts', "import { openCare } from '../aws/care.js';"],
  ['lib/detect/a.ts', 'export const a = Date.now();'],
  ['lib/detect/a.ts', 'export const a = new Date();'],
  ['lib/detect/a.ts', 'export const a = performance.now();'],
  ['lib/alarms/a.ts', 'export const a = process.env.A;'],
  ['lib/alarms/a.ts', "import { randomUUID } from 'node:crypto'; randomUUID();"],
  ['lib/alarms/a.ts', "import { env } from 'node:process';"],
  ['lib/stats/a.ts', 'export const a = Math.random();'],
])('objects to %s with %s', (path, text) => {
  expect(breaches({ [path]: text })).toEqual([expect.stringContaining(path)]);
});

it('follows the pure folders into what they import', () => {
  const files = { 'lib/stats/a.ts': "import '../b.js';", 'lib/b.ts': 'export const b = Date.now();' };
  expect(breaches(files)).toEqual(['lib/b.ts uses Date.now']);
});
