import { Agent, request, type Server } from 'node:http';
import { Duplex } from 'node:stream';
import type { Call, Reply } from '../call.js';
import { closeHttp, listen } from '../listen.js';
import { readBody } from '../read-body.js';

export interface Embedded {
  answer(call: Call): Promise<Reply>;
  close(): Promise<void>;
}

/** Runs a package's HTTP server, and forwards calls to it in memory: a second socket would double the cost of each. */
export async function embed(server: Server): Promise<Embedded> {
  server.keepAliveTimeout = 0;
  // The packages close their stores only if they have listened.
  await listen(server);
  const agent = new Agent({ keepAlive: true });
  agent.createConnection = (): Duplex => {
    const [near, far] = socketPair();
    server.emit('connection', far);
    return near;
  };
  return {
    answer: ({ method, url, headers, body }) =>
      new Promise((resolve, reject) => {
        request({ agent, method, path: url, headers }, (response) => {
          const status = response.statusCode ?? 500;
          readBody(response).then((reply) => resolve({ status, headers: response.headers, body: reply }), reject);
        })
          .on('error', reject)
          .end(body);
      }),
    close: async () => {
      agent.destroy();
      await closeHttp(server);
    },
  };
}

/** Two ends of a line, with the socket's methods that `node:http` calls. */
function socketPair(): Duplex[] {
  const unused = (): void => {};
  const ends = [1, 0].map((other): Duplex => {
    const end = new Duplex({
      read: unused,
      write(chunk, _, done) {
        setImmediate(() => ends[other].push(chunk));
        done();
      },
    });
    end.on('close', () => ends[other].destroy());
    return Object.assign(end, { setKeepAlive: unused, setTimeout: unused, ref: unused, unref: unused });
  });
  return ends;
}
