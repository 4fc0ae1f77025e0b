import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { SpoolStorage } from '../storage.js';

/** One record a line, in a file that only its owner can read. */
export function fileStorage(file: string): SpoolStorage {
  const path = resolve(file);
  return {
    load() {
      try {
        return readFileSync(path, 'utf8').split('\n').filter(Boolean);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
        throw error;
      }
    },
    append: (record, isVital) => write(path, 'a', `${record}\n`, isVital),
    replace(records) {
      const draft = `${path}.new`;
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      rmSync(draft, { force: true });
      write(draft, 'wx', `${records.join('\n')}\n`, true);
      renameSync(draft, path);
      // The rename is durable only once its folder is synced, which Windows can't do.
      if (process.platform !== 'win32') write(dirname(path), 'r', '', true);
    },
  };
}

function write(path: string, flag: string, text: string, shouldSync: boolean): void {
  const descriptor = openSync(path, flag, 0o600);
  try {
    if (text) writeFileSync(descriptor, text);
    if (shouldSync) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
