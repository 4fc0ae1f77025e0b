// Bundles the browser pages and the Lambda functions.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { noticesFor } from './notices.mjs';

const functions = readdirSync('functions', { withFileTypes: true }).filter((entry) => entry.isDirectory());

// Each page folder's main.ts and main.css become main.js and main.css in the same folder under dist.
const PAGES = [{ folder: 'web/report' }, { folder: 'web/console' }, { folder: 'web/phone', more: ['worker.ts'] }];

for (const { folder, more = [] } of PAGES) {
  const { metafile } = await build({
    entryPoints: ['main.ts', 'main.css', ...more].map((name) => `${folder}/${name}`),
    outdir: `dist/${folder}`,
    tsconfig: 'tsconfig.web.json',
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    metafile: true,
  });
  const script = `dist/${folder}/main.js`;
  const notices = noticesFor(Object.keys(metafile.outputs[script].inputs));
  if (notices) writeFileSync(script, `/*!\n${notices.replaceAll('*/', '* /')}*/\n${readFileSync(script, 'utf8')}`);
}

// Each function becomes dist/bundles/<name>/index.mjs, which is what the construct deploys.
const { metafile } = await build({
  entryPoints: functions.map(({ name }) => ({ in: `functions/${name}/handler.ts`, out: `${name}/index` })),
  outdir: 'dist/bundles',
  outExtension: { '.js': '.mjs' },
  bundle: true,
  minify: true,
  keepNames: true,
  metafile: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  mainFields: ['module', 'main'],
  // CommonJS dependencies call require() for Node's own modules.
  banner: { js: "import{createRequire as __require}from'node:module';const require=__require(import.meta.url);" },
});

for (const { name } of functions) {
  const { inputs } = metafile.outputs[`dist/bundles/${name}/index.mjs`];
  writeFileSync(`dist/bundles/${name}/THIRD-PARTY-NOTICES.txt`, noticesFor(Object.keys(inputs)));
}

for (const page of ['console', 'phone']) {
  cpSync(`dist/web/${page}`, `dist/bundles/console/page/${page}`, { recursive: true });
  cpSync(`web/${page}/index.html`, `dist/bundles/console/page/${page}/index.html`);
}
