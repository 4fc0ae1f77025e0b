import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';

/** As an app's bundler sees the built package. */
function bundle(platform: object) {
  const stdin = { contents: "export * from 'wardline/gateway';", resolveDir: import.meta.dirname };
  return buildSync({
    stdin,
    bundle: true,
    minify: true,
    write: false,
    format: 'iife',
    globalName: 'wardline',
    ...platform,
  }).outputFiles[0].text;
}

it('is under 60 KB gzipped in a browser, with its detector', () => {
  const code = bundle({ platform: 'browser' });
  expect(code).toContain('kalman-divergence');
  expect(gzipSync(code).length).toBeLessThan(60_000);
});

it('detects and uploads with no more of the language and its globals than React Native has', async () => {
  const code = bundle({ platform: 'neutral', conditions: ['react-native'], mainFields: ['module', 'main'] });
  const sent = [];
  const fetch = async (_, { body }) => {
    sent.push(JSON.parse(body));
    return { status: 202, json: async () => ({}) };
  };
  const globals = { fetch, setTimeout, clearTimeout, performance, AbortController, TextEncoder, btoa, atob };
  const app = `for (const name of ['toSorted', 'toReversed', 'toSpliced', 'with']) delete Array.prototype[name];
    ${code};
    (async () => {
      const [events, storage] = [[], wardline.memoryStorage()];
      const config = { version: 1, url: 'https://example.com/upload', token: 'a', patientId: 'p', settings: { preset: 'home' } };
      const options = { storage, publishesPerSecond: Infinity, onEvent: (event) => events.push(event.priority), onError: (error) => events.push(error.message) };
      for (const from of [0, 400]) {
        const gateway = wardline.Gateway.open(config, options);
        for (let i = from; i < from + 400; i++) gateway.add({ pulse: 70 + (i % 3), spo2: i < 380 ? 97 : 72 + (i % 2) }, 1e12 + i * 1000);
        await gateway.close();
      }
      return events;
    })()`;
  expect([...(await runInNewContext(app, globals))]).toEqual(['high']);
  expect(sent.flatMap(({ signals }) => signals.spo2 ?? [])).toHaveLength(800);
});
