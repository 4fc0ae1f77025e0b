// Prints, as JSON, what a built checkout offers to programs. Argument: the checkout.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describeCommands } from './command-tree.mjs';
import { fieldPaths } from './field-paths.mjs';

const inCheckout = (path) => resolve(process.argv[2], path);
const load = (path) => import(pathToFileURL(inCheckout(path)));
const readJson = (path) => JSON.parse(readFileSync(inCheckout(path), 'utf8'));

const manifest = readJson('package.json');
const entries = {};
for (const [entry, target] of Object.entries(manifest.exports))
  if (target.default) entries[`wardline${entry.slice(1)}`] = await load(target.default);

function describeExport([name, value]) {
  if (Array.isArray(value)) return [`${name}: array`, ...value.map((item) => `${name} has ${item}`)];
  if (typeof value !== 'function') return fieldPaths({ [name]: value });
  const statics = Object.getOwnPropertyNames(value).filter((key) => typeof value[key] === 'function');
  return [`${name}: function`, ...statics.map((key) => `${name}.${key}: function`)];
}

async function describeCdk() {
  const { App, CfnOutput, Stack } = createRequire(inCheckout('package.json'))('aws-cdk-lib');
  const { propsFromContext } = await load('dist/infra/context.js');
  const contextKeys = [];
  propsFromContext({ node: { tryGetContext: (key) => void contextKeys.push(key) } });
  const stack = new Stack(new App({ context: { 'aws:cdk:disable-asset-staging': true } }));
  new entries['wardline/cdk'].Wardline(stack, 'Wardline');
  const outputs = stack.node.findAll().filter((child) => child instanceof CfnOutput);
  // Only the template has an output's key, and this is its part of it without the wait for a whole synthesis.
  return {
    contextKeys,
    outputs: outputs.flatMap((output) => Object.keys(stack.resolve(output._toCloudFormation()).Outputs)),
  };
}

function describeFormats() {
  const { batchOf, parseSettings, Replay, simulatePatient } = entries.wardline;
  const scenarios = [{ scenario: 'tachyarrhythmia', atSeconds: 600 }];
  const samples = [...simulatePatient({ seed: 2, kit: 'icu', start: 0, seconds: 720, events: scenarios })];
  const { properties } = readJson(manifest.exports['./schema/batch.v1.json']);
  const batches = [batchOf(samples.slice(0, 3), 0), batchOf([samples[0], samples[1], samples[3]], 1)];
  return {
    // A null is a number that is switched off.
    settings: fieldPaths(JSON.parse(JSON.stringify(parseSettings(), (_, value) => value ?? 0))),
    event: fieldPaths(new Replay('bed-1', parseSettings()).feed(samples)[0]),
    batch: [...new Set(batches.flatMap(fieldPaths))],
    batchSchema: [...Object.keys(properties), ...Object.keys(properties.signals.properties).map((s) => `signals.${s}`)],
    batches,
  };
}

const { batches, ...formats } = describeFormats();
const lists = {
  'package.json': fieldPaths({ bin: manifest.bin, exports: manifest.exports }),
  ...Object.fromEntries(
    Object.entries(entries).map(([name, all]) => [name, Object.entries(all).flatMap(describeExport)]),
  ),
  ...(await describeCdk()),
  ...formats,
};
console.log(JSON.stringify({ lists, batches, commands: await describeCommands(inCheckout(manifest.bin.wardline)) }));
