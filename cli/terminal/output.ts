import { once } from 'node:events';
import { clearProgress } from './progress.js';

/** Writes results to standard output, and waits while the reader is behind. */
export async function print(lines: readonly string[]): Promise<void> {
  if (lines.length > 0 && process.stdout.isTTY) clearProgress();
  if (lines.length > 0 && !process.stdout.write(`${lines.join('\n')}\n`)) await once(process.stdout, 'drain');
}

/** Writes progress or a warning to standard error. */
export function note(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

/** Replaces control characters but the line break, so that a user's text can't drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');
}
