import { renderUnicodeCompact } from 'uqr';

const WHITE_ON_BLACK = '\x1b[97;40m';
const RESET = '\x1b[0m';
/** The margin that a scanner needs, in modules. */
const QUIET_ZONE = 4;

/** Draws on standard error. Its blocks are the light parts. On a terminal it sets its own colours, so that it scans under any theme. */
export function showQrCode(text: string): void {
  const lines = renderUnicodeCompact(text, { border: QUIET_ZONE }).split('\n');
  for (const line of lines)
    process.stderr.write(process.stderr.isTTY ? `${WHITE_ON_BLACK}${line}${RESET}\n` : `${line}\n`);
}
