/** Work that is over sooner than this shows nothing. */
const QUIET_MS = 1000;
const REDRAW_MS = 200;

let nextDrawAt = QUIET_MS;
let isShown = false;

/** Shows how far long work has got, on one line of a terminal. Anywhere else it shows nothing. */
export function showProgress(what: string, done: number, total: number): void {
  if (!process.stderr.isTTY || performance.now() < nextDrawAt) return;
  nextDrawAt = performance.now() + REDRAW_MS;
  const amount = total > 0 ? `${Math.floor((100 * done) / total)}%` : `${Math.round(done / 1e6)} MB`;
  const line = `${amount} ${what.replace(/\p{Cc}/gu, '')}`.slice(0, (process.stderr.columns || 80) - 1);
  process.stderr.write(`\r\x1b[K${line}`);
  if (!isShown) process.once('exit', clearProgress);
  isShown = true;
}

export function clearProgress(): void {
  if (!isShown) return;
  process.stderr.write('\r\x1b[K');
  process.off('exit', clearProgress);
  isShown = false;
}
