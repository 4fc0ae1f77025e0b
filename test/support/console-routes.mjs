import { fieldPaths } from './field-paths.mjs';

/** Calls a route, such as `GET /api/ward`, with a link's token. A link names the port of the run that issued it. */
export async function callConsole(consoleUrl, link, route, body) {
  const [method, path] = route.split(' ');
  const headers = { authorization: `Bearer ${new URL(link).hash.slice(1)}` };
  const reply = await fetch(new URL(path, consoleUrl), { method, headers, body: JSON.stringify(body) });
  const isJson = reply.headers.get('content-type')?.startsWith('application/json');
  return { status: reply.status, body: await (isJson ? reply.json() : reply.text()) };
}

/** Calls every route, which takes and snoozes the open alarm `episodeId`. Gives a line for each status and field. */
export async function describeRoutes(consoleUrl, wardLink, episodeId) {
  const lines = [];
  async function call(route, body, link = wardLink) {
    const reply = await callConsole(consoleUrl, link, route, body);
    const name = `${route.replaceAll(/=[^&]*/g, '')} ${reply.status}`;
    lines.push(name, ...(typeof reply.body === 'object' ? fieldPaths(reply.body) : []).map((at) => `${name} ${at}`));
    return reply.body;
  }
  await call('GET /');
  const { turn } = await call(`GET /api/episode?id=${episodeId}`);
  const answer = { name: 'Day nurse', turn };
  await call(`POST /api/episode/take?id=${episodeId}`, {});
  await call(`POST /api/episode/take?id=${episodeId}`, { ...answer, turn: turn + 1 });
  await call(`POST /api/episode/take?id=${episodeId}`, answer);
  await call(`POST /api/episode/snooze?id=${episodeId}`, { ...answer, minutes: 5 });
  await call(`GET /api/episode?id=${'0'.repeat(20)}`);
  await call('GET /api/ward');
  await call('GET /api/ward?after=bed-1');
  await call('GET /api/ward', undefined, `${wardLink}x`);
  return lines;
}
