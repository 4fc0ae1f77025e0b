import { readFileSync } from 'node:fs';
import { CsvError, parse } from 'csv-parse/sync';
import { type Profile, ProfileSchema } from '../../lib/patients/profile.js';
import { suggestion } from '../../lib/suggest.js';
import { ValidationError, validated } from '../../lib/validated.js';
import { PatientIdSchema } from '../../lib/vitals/upload.js';

export interface PatientLine {
  /** The file and line, for messages. */
  readonly place: string;
  readonly id: string;
  /** Only the cells that aren't empty. */
  readonly profile: Profile;
}

interface CsvRow {
  readonly record: string[];
  readonly info: { readonly lines: number };
}

const SETTING_COLUMNS = ['preset', 'detector'];
const COLUMNS = ['id', 'label', 'name', 'teams', ...SETTING_COLUMNS];
const ID_HEADINGS = ['patient', 'patientid'];

/** Every patient in the file, or an error that names the first bad line. */
export function readPatientCsv(path: string): PatientLine[] {
  const [header, ...rows] = rowsOf(path);
  if (rows.length === 0) throw new ValidationError(`${path} has no patients under a line of headings.`);
  const columns = columnsOf(header.record, `${path} line ${header.info.lines}`);
  const lineOfId = new Map<string, number>();
  return rows.map(({ record, info: { lines } }) => {
    const place = `${path} line ${lines}`;
    if (record.some((cell, i) => cell !== '' && !columns[i])) {
      throw new ValidationError(`${place}: a cell has no heading. Put quotes round a cell that holds the separator.`);
    }
    const cells = new Map(columns.map((column, i) => [column, record[i] || undefined]));
    const id = validated(PatientIdSchema, cells.get('id') ?? '', `${place}, id`);
    if (lineOfId.has(id)) throw new ValidationError(`${place}: ${id} is also on line ${lineOfId.get(id)}.`);
    lineOfId.set(id, lines);
    const settings = [...cells].filter(([column, cell]) => cell && SETTING_COLUMNS.includes(column));
    const profile = {
      label: cells.get('label'),
      name: cells.get('name'),
      teams: cells.get('teams')?.split(/\s*[,;]\s*|\s+/),
      settings: settings.length > 0 ? Object.fromEntries(settings) : undefined,
    };
    return { place, id, profile: validated(ProfileSchema, profile, place) };
  });
}

function columnsOf(headings: readonly string[], place: string): string[] {
  const columns = headings.map((heading) => {
    const plain = heading.toLowerCase().replace(/[\s_-]/g, '');
    const column = ID_HEADINGS.includes(plain) ? 'id' : plain;
    if (column === '' || COLUMNS.includes(column)) return column;
    const known = `The columns are ${COLUMNS.join(', ')}.${suggestion(column, COLUMNS)}`;
    throw new ValidationError(`${place}: the column "${heading}" is unknown. ${known}`);
  });
  const repeated = columns.find((column, i) => column !== '' && columns.indexOf(column) !== i);
  if (repeated) throw new ValidationError(`${place}: there are two "${repeated}" columns.`);
  if (!columns.includes('id')) throw new ValidationError(`${place}: there is no "id" column.`);
  return columns;
}

function rowsOf(path: string): CsvRow[] {
  const text = textOf(path).replace(/\r\n?/g, '\n');
  const delimiter = /^[^\n,;\t]*([,;\t])/.exec(text.trimStart())?.[1] ?? ',';
  const lenient = {
    trim: true,
    relax_column_count: true,
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
  };
  try {
    return parse(text, { delimiter, info: true, ...lenient }) as unknown as CsvRow[];
  } catch (cause) {
    if (!(cause instanceof CsvError)) throw cause;
    throw new ValidationError(`${path}: ${cause.message}`, { cause });
  }
}

function textOf(path: string): string {
  try {
    const bytes = readFileSync(path);
    const mark = bytes.toString('hex', 0, 2);
    const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    const why = cause instanceof TypeError ? 'save it as CSV in UTF-8.' : (cause as Error).message;
    throw new ValidationError(`Can't read ${path}: ${why}`, { cause });
  }
}
