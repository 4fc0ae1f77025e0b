import type { WardEvent } from '../../lib/alarms/event.js';
import { elapsed } from '../../lib/report/chart-data.js';
import { printable } from '../terminal/output.js';

/** Fixed widths, so that rows can be printed as they come. */
export function eventTable(patientIds: readonly string[]): { header: string; row(event: WardEvent): string } {
  const widths = [patientIds.reduce((widest, id) => Math.max(widest, id.length), 7), 9, 12, 9, 8];
  const line = (cells: readonly string[]): string =>
    printable(cells.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join('  '));
  return {
    header: line(['PATIENT', 'AFTER', 'KIND', 'CHANGE', 'PRIORITY', 'REASON']),
    row: ({ patientId, offsetSeconds = 0, kind, change, priority, reason }) =>
      line([patientId, elapsed(offsetSeconds), kind, change, priority, reason]),
  };
}
