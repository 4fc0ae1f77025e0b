import { existsSync } from 'node:fs';
import { appendFile, rm, writeFile } from 'node:fs/promises';
import { WardlineError } from '../../lib/errors.js';
import { note } from '../terminal/output.js';

/** A report that can't be saved where it was asked for. */
class ReportFileError extends WardlineError {}

const CAUSES: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** Proves that a report can be written, before the work for it is done. An earlier one stays until `save` is called. */
export async function reportFile(path: string): Promise<{ save(html: string): Promise<void> }> {
  // `--report *.csv` must not write over the first recording.
  if (!/\.html?$/i.test(path)) throw new ReportFileError(`--report needs a name that ends in .html, not ${path}.`);
  const refuse = (cause: NodeJS.ErrnoException): never => {
    throw new ReportFileError(`Can't write ${path}: ${CAUSES[cause.code ?? ''] ?? cause.message}.`, { cause });
  };
  const isNew = !existsSync(path);
  await appendFile(path, '').catch(refuse);
  if (isNew) await rm(path);

  // A reader that leaves early, as `head` does, ends the command with success.
  const warnUnsaved = (code: number): void => {
    if (code !== 0) return;
    note(`error: The output was closed early, so ${path} was not written.`);
    process.exitCode = 1;
  };
  process.once('exit', warnUnsaved);
  return {
    async save(html: string): Promise<void> {
      await writeFile(path, html).catch(refuse);
      process.off('exit', warnUnsaved);
      note(`Wrote ${path}.`);
    },
  };
}
