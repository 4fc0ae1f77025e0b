import { type Command, Option } from 'commander';
import { note, print, printable } from './output.js';

export interface FormatFlags {
  readonly format: 'table' | 'json';
}

/** Each heading, with the way to a row's cell. */
export type Columns<Row> = Record<string, (row: Row) => string | undefined>;

export function addFormatOption(command: Command): Command {
  return command.addOption(new Option('--format <format>', 'how to print').choices(['table', 'json']).default('table'));
}

export async function printJson(value: unknown): Promise<void> {
  // JSON.stringify leaves the upper control characters as they are.
  const escaped = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  await print([JSON.stringify(value, null, 2).replace(/[\u007F-\u009F]/g, escaped)]);
}

export async function printList<Row>(
  rows: readonly Row[],
  columns: Columns<Row>,
  { format }: FormatFlags,
  ifEmpty: string,
): Promise<void> {
  if (format === 'json') return printJson(rows);
  if (rows.length === 0) return note(ifEmpty);
  const cells = (row: Row): string[] =>
    Object.values(columns).map((cell) => printable((cell(row) || '-').replaceAll('\n', ' ')));
  const lines = [Object.keys(columns), ...rows.map(cells)];
  const widths = lines[0].map((_, i) => lines.reduce((widest, line) => Math.max(widest, line[i].length), 0));
  const padded = (line: string[]): string => line.map((cell, i) => cell.padEnd(widths[i])).join('  ');
  await print(lines.map((line) => padded(line).trimEnd()));
}

/** A time in UTC, to the second. */
export function timeText(ms: number | undefined): string | undefined {
  return ms === undefined ? undefined : new Date(ms).toISOString().replace(/\.\d+Z$/, 'Z');
}
