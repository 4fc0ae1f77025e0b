import { once } from 'node:events';
import type { Server as HttpServer } from 'node:http';
import type { AddressInfo, Server } from 'node:net';
import { LOOPBACK } from './account.js';
import { LocalStackError, messageOf } from './errors.js';

/** Listens on loopback only, and returns the port. Port 0 is any free one. */
export async function listen(server: Server, port = 0): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (cause) {
    throw new LocalStackError(`Can't listen on port ${port}: ${messageOf(cause)}`, { cause });
  }
  return (server.address() as AddressInfo).port;
}

/** Listens on the port of the last run, which config files and links name, or on a free one if that is taken. */
export function listenAgain(server: Server, lastPort?: number): Promise<number> {
  return listen(server, lastPort).catch(() => listen(server));
}

export function closeHttp(server: HttpServer): Promise<void> {
  return new Promise((resolve) => {
    server.close(() => resolve());
    server.closeAllConnections();
  });
}
