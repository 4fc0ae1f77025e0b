// Installs the package in an empty folder outside the checkout, and uses it as a provider would.
// It installs `npm pack`'s tarball, which rebuilds dist/. With --git it installs the last commit from a git+file:// URL.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { OFFLINE } from '../support/offline-environment.mjs';

const ROOT = resolve(import.meta.dirname, '../..');
const TIMEOUT_MS = 300_000;
/** `--no`, so that a missing command fails instead of being fetched from the registry. */
const NPX_WARDLINE = ['--no', '--', 'wardline'];

const { values: flags } = parseArgs({ options: { git: { type: 'boolean' } } });
const folder = mkdtempSync(join(tmpdir(), 'wardline-package-'));
const installed = join(folder, 'node_modules/wardline');
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(AWS|CDK|WARDLINE)_/.test(name))),
  ...OFFLINE,
  CDK_OUTDIR: 'cdk.out',
};

async function run(command, args, cwd = folder) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, timeout: TIMEOUT_MS })).stdout;
  } catch ({ message, stdout }) {
    throw new Error(`${message}${stdout ?? ''}`);
  }
}

const wardline = (...args) => run('npx', [...NPX_WARDLINE, ...args]);
const readText = (...path) => readFileSync(join(...path), 'utf8');

/** Runs the example in docs/library.md whose first line names this file. */
function example(name, ...args) {
  const blocks = readText(installed, 'docs/library.md').split(/^```.*\n/m);
  const code = blocks.find((block) => block.startsWith(`// ${name}\n`));
  assert.ok(code, `docs/library.md has no ${name}`);
  writeFileSync(join(folder, name), code);
  return run(process.execPath, [name, ...args]);
}

async function install() {
  let source = `git+${pathToFileURL(ROOT)}`;
  if (!flags.git) {
    await run('npm', ['pack', '--pack-destination', folder], ROOT);
    source = `./${readdirSync(folder)[0]}`;
  }
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  const nodeTypes = `@types/node@${JSON.parse(readText(ROOT, 'package.json')).devDependencies['@types/node']}`;
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', source, nodeTypes]);
}

async function contents() {
  const files = readdirSync(installed, { recursive: true }).filter((file) => !file.startsWith('node_modules'));
  const strays = files.filter((file) => !/^((dist|docs|schema)(\/|$)|package\.json$|LICENSE$|README\.md$)/.test(file));
  assert.deepEqual(strays, []);
  const { dependencies, peerDependencies } = JSON.parse(readText(installed, 'package.json'));
  for (const file of files.filter((name) => /^dist\/.*\.js$/.test(name) && !name.includes('/page/'))) {
    const hasSource =
      file.includes('/chunk-') || existsSync(join(ROOT, file.slice('dist/'.length).replace(/js$/, 'ts')));
    assert.ok(hasSource, `${file} has no source`);
    for (const [, name] of readText(installed, file).matchAll(/^(?:import|export) .*from '((?:@[^/]+\/)?[^.][^/']*)/gm))
      assert.ok(isBuiltin(name) || dependencies[name] || peerDependencies[name], `${file} needs ${name}`);
  }
  for (const name of readdirSync(join(installed, 'dist/bundles')))
    assert.match(
      readText(installed, 'dist/bundles', name, 'THIRD-PARTY-NOTICES.txt'),
      /^valibot .*\n\n(.*\n){0,3}Copyright/m,
    );
  const schema = await run(process.execPath, ['-p', "require('wardline/schema/batch.v1.json').title"]);
  assert.equal(schema, 'Wardline batch\n');
}

async function replay() {
  writeFileSync(join(folder, 'bed-1.csv'), await wardline('simulate', '--scenario', 'asystole', '--minutes', '15'));
  const events = await wardline('replay', '--pipeline', '--format', 'jsonl', 'bed-1.csv');
  assert.match(events, /"kind":"emergency","change":"opened","priority":"high"/);
  assert.match(await example('replay.mjs'), /emergency opened high/);
  assert.match(await example('watch.mjs'), /emergency opened high/);
}

async function local() {
  // In a process group of its own, so that the signal reaches npx and its child, as Ctrl-C does.
  const child = spawn('npx', [...NPX_WARDLINE, 'local'], { cwd: folder, env, detached: true });
  const closed = once(child, 'close');
  let isRunning = true;
  child.on('close', () => (isRunning = false));
  const signal = (name) => isRunning && process.kill(-child.pid, name);
  const deadline = setTimeout(signal, TIMEOUT_MS, 'SIGKILL');
  process.once('exit', () => signal('SIGKILL'));
  let output = '';
  const alarm = /SMS to .*\n.*HIGH alarm/;
  const alarmed = new Promise((done) => {
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => {
        output += text;
        if (alarm.test(output)) done();
      });
  });
  try {
    await Promise.race([alarmed, closed]);
    assert.match(output, alarm);
    await wardline('patient', 'add', 'home-1');
    const config = await wardline('gateway', 'add', 'home-1');
    assert.match(await example('phone.mjs', config.trim()), /^0 samples/m);
  } finally {
    signal('SIGINT');
    await closed;
    clearTimeout(deadline);
  }
  assert.match(output, /^Stopped\.$/m);
}

async function construct() {
  await example('app.mjs');
  const { Resources } = JSON.parse(readText(folder, 'cdk.out/Monitoring.template.json'));
  const functions = Object.values(Resources).filter(({ Properties }) => /^Wardline \w+:/.test(Properties?.Description));
  assert.equal(functions.length, readdirSync(join(installed, 'dist/bundles')).length);
  for (const { Properties } of functions)
    assert.ok(existsSync(join(folder, `cdk.out/asset.${Properties.Code.S3Key.replace('.zip', '')}/index.mjs`)));
}

async function types() {
  copyFileSync(join(import.meta.dirname, 'consumer.ts'), join(folder, 'consumer.ts'));
  const options = '--noEmit --strict --skipLibCheck false --module nodenext --target es2023 --lib es2023 --types node';
  await run(join(ROOT, 'node_modules/.bin/tsc'), [...options.split(' '), 'consumer.ts']);
}

/** The library's own package, in an app that has nothing else. */
async function gatewayAlone() {
  const app = mkdtempSync(join(tmpdir(), 'wardline-app-'));
  const tarball = (await run(process.execPath, ['scripts/pack-gateway.mjs', app], ROOT)).trim();
  writeFileSync(join(app, 'package.json'), '{ "private": true, "type": "module" }');
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', tarball], app);
  const { packages } = JSON.parse(readText(app, 'package-lock.json'));
  assert.deepEqual(
    Object.entries(packages).filter(([name, { hasInstallScript }]) => /aws|smithy|mqtt/.test(name) || hasInstallScript),
    [],
  );
  const program = `import { decodeMeasurement, Gateway, memoryStorage } from 'wardline-gateway';
    const transport = { send: async (message = '') => console.log(message) };
    const gateway = Gateway.open({ version: 1, patientId: 'p' }, { storage: memoryStorage(), transport });
    gateway.add(decodeMeasurement(0x2a37, Uint8Array.of(0, 72)).readings);
    await gateway.close();`;
  writeFileSync(join(app, 'app.js'), program);
  writeFileSync(join(app, 'typed.ts'), program);
  for (const condition of ['node', 'react-native'])
    assert.match(await run(process.execPath, ['-C', condition, 'app.js'], app), /"hr":\[72\]/);
  const options = '--noEmit --strict --skipLibCheck false --module preserve --target es2023 --customConditions browser';
  await run(join(ROOT, 'node_modules/.bin/tsc'), [...options.split(' '), 'typed.ts'], app);
  rmSync(app, { recursive: true });
}

async function passes(check) {
  const start = Date.now();
  try {
    await check();
    console.log(`ok   ${check.name} (${Math.round((Date.now() - start) / 1000)} s)`);
    return true;
  } catch (error) {
    console.error(`FAIL ${check.name}: ${error.message}`);
    return false;
  }
}

process.on('SIGINT', () => process.exit(130));
process.on('SIGTERM', () => process.exit(143));
const checks = [contents, replay, local, construct, types, gatewayAlone];
if ((await passes(install)) && (await Promise.all(checks.map(passes))).every(Boolean)) {
  rmSync(folder, { recursive: true });
} else {
  console.error(`The installation is left in ${folder}.`);
  process.exitCode = 1;
}
