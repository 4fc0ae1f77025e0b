import { readFileSync } from 'node:fs';

export interface PageFile {
  readonly type: string;
  readonly body: string;
}

/** The built page in `folder`, by the path that serves each file. It holds no data, so anyone may fetch it. */
export function readPageFiles(folder: URL): ReadonlyMap<string, PageFile> {
  const file = (name: string, type: string): PageFile => ({ type, body: readFileSync(new URL(name, folder), 'utf8') });
  return new Map([
    ['/', file('index.html', 'text/html')],
    ['/main.js', file('main.js', 'text/javascript')],
    ['/main.css', file('main.css', 'text/css')],
  ]);
}
