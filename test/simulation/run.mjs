// npm run simulate-days -- PATIENT_DAYS [FIRST_SEED]   Prints what happened as JSON, or each seed that broke a rule.
// One ward's day alone, as with `-- 1 SEED`, also prints the day of the patient for whom it broke.
import { mkdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { OFFLINE } from '../support/offline-environment.mjs';

Object.assign(process.env, OFFLINE, { AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true' });
const [patientDays = 320, firstSeed = 1] = process.argv.slice(2).map(Number);

// Bundled, since the test runner's own module system makes the detector several times slower.
const folder = resolve(import.meta.dirname, `../../node_modules/.cache/wardline-${process.pid}`);
mkdirSync(folder, { recursive: true });
const outfile = resolve(folder, 'ward-day.mjs');
const contents = "export * from './ward-day.js'; export { Random } from '../../lib/simulate/random.js';";
await build({
  stdin: { contents, resolveDir: import.meta.dirname },
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
});
const { PATIENTS, Random, wardDay } = await import(pathToFileURL(outfile).href);
rmSync(folder, { recursive: true });

const totals = { patientDays: 0 };
for (let seed = firstSeed; totals.patientDays < patientDays; seed++) {
  const jitter = new Random(seed);
  Math.random = () => jitter.next();
  totals.patientDays += PATIENTS;
  try {
    for (const [name, count] of Object.entries(await wardDay(seed))) totals[name] = (totals[name] ?? 0) + count;
  } catch (error) {
    console.error(`Seed ${seed}: ${error.constructor.name === 'Broken' ? error.message : error.stack}`);
    if (patientDays <= PATIENTS && error.cause) console.error(error.cause);
    process.exitCode = 1;
  }
}
console.log(JSON.stringify(totals));
