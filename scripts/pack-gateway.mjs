// Packs the built gateway library as `wardline-gateway`, for apps: node scripts/pack-gateway.mjs [FOLDER]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join, posix, resolve } from 'node:path';

const { version, license, engines, exports, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const entry = exports['./gateway'];
const folder = mkdtempSync(join(tmpdir(), 'wardline-gateway-'));

// The set grows as it is walked, to all that the entry's code and types import.
const files = new Set([entry.default, entry.types].map((path) => posix.normalize(path)));
const packages = new Set();
for (const file of files) {
  cpSync(file, join(folder, file));
  for (const [, name] of readFileSync(file, 'utf8').matchAll(
    /(?:^(?:import|export) .*from |\bimport\()['"]([^'"]+)/gm,
  )) {
    const path = posix.join(posix.dirname(file), name);
    if (name.startsWith('.')) files.add(file.endsWith('.d.ts') ? path.replace(/js$/, 'd.ts') : path);
    else if (!isBuiltin(name)) packages.add(/^(@[^/]+\/)?[^/]+/.exec(name)[0]);
  }
}
packages.delete('mqtt');

const manifest = {
  name: 'wardline-gateway',
  version,
  description: "Sends a patient's vital signs to Wardline, from Node, a browser or React Native",
  license,
  type: 'module',
  engines,
  // For bundlers that don't read `exports`.
  'react-native': entry['react-native'].default,
  exports: { '.': entry, './package.json': './package.json' },
  dependencies: Object.fromEntries([...packages].sort().map((name) => [name, dependencies[name]])),
  peerDependencies: { mqtt: `^${dependencies.mqtt}` },
  peerDependenciesMeta: { mqtt: { optional: true } },
};
writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
cpSync('LICENSE', join(folder, 'LICENSE'));
cpSync('docs/gateway.md', join(folder, 'README.md'));
const destination = resolve(process.argv[2] ?? '.');
const options = { cwd: folder, encoding: 'utf8', shell: process.platform === 'win32' };
console.log(
  join(destination, execFileSync('npm', ['pack', '--silent', '--pack-destination', destination], options).trim()),
);
rmSync(folder, { recursive: true });
