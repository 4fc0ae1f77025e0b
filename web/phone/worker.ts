// Keeps a copy of the page, so that it opens with no network. The copy is used only when the network fails.
interface WorkerEvent extends Event {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const FILES = ['/phone', '/phone.js', '/phone.css'];
const TIMEOUT_MS = 8000;
const copies = (): Promise<Cache> => caches.open('wardline.phone');

async function freshOrCopy(path: string): Promise<Response> {
  const fresh = await fetch(path, { signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(() => Response.error());
  if (!fresh.ok) return (await (await copies()).match(path)) ?? fresh;
  await (await copies()).put(path, fresh.clone()).catch(() => {});
  return fresh;
}

addEventListener('install', (event) => (event as WorkerEvent).waitUntil(copies().then((cache) => cache.addAll(FILES))));
addEventListener('fetch', (event) => {
  const { pathname } = new URL((event as WorkerEvent).request.url);
  if (FILES.includes(pathname)) (event as WorkerEvent).respondWith(freshOrCopy(pathname));
});

export {};
