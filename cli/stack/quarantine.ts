import type { Command } from 'commander';
import { DEAD_LETTER_PREFIX, DeadLetters } from '../../lib/aws/admin/dead-letters.js';
import type { Installation } from '../../lib/aws/admin/installation.js';
import { type Entry, type Summary, uploadIn } from '../../lib/aws/admin/quarantine-entry.js';
import { addFormatOption, type Columns, type FormatFlags, printJson, printList, timeText } from '../terminal/table.js';
import { checkedId } from './patient-checks.js';
import { chosenLetters, namedEntries, noteUnseen, objectsOf } from './quarantine-choice.js';
import { redrive } from './quarantine-redrive.js';
import { onTarget } from './target.js';

const MOST_PATIENTS_NAMED = 3;

const COLUMNS: Columns<Summary> = {
  ID: (row) => row.id,
  SOURCE: (row) => row.source,
  PATIENT: ({ patientIds: ids }) => (ids.length > MOST_PATIENTS_NAMED ? `${ids.length} patients` : ids.join(',')),
  TIME: (row) => timeText(row.at),
  REASON: (row) => row.reason,
};

export function define(command: Command): void {
  const forPatient = (name: string, summary: string): Command =>
    command.command(name).description(summary).option('--patient <id>', "only this patient's");
  onTarget(addFormatOption(forPatient('list', 'show what was set aside, oldest first')), list);
  onTarget(command.command('show').description('print one entry whole, as JSON').argument('<id>'), show);
  onTarget(
    forPatient('redrive', 'send entries through again, and then delete them')
      .argument('[ids...]')
      .option('--all', 'every entry that can go')
      .option('--from <file>', "a mended batch, to send in place of one entry's"),
    redrive,
  );
}

function summaryOf({ id, source, patientIds, at, reason }: Summary): Summary {
  return { id, source, patientIds, at, reason };
}

async function list(installation: Installation, flags: FormatFlags & { patient?: string }): Promise<void> {
  const patientId = flags.patient === undefined ? undefined : checkedId(flags.patient);
  const rows: Summary[] = [];
  await objectsOf(installation).visit(patientId, (entry) => rows.push(summaryOf(entry)));
  await new DeadLetters(installation).borrow(async (letters, unseenCount) => {
    noteUnseen(unseenCount);
    for (const letter of chosenLetters(letters, undefined, patientId)) rows.push(summaryOf(letter));
  });
  rows.sort((a, b) => a.at - b.at || a.id.localeCompare(b.id));
  await printList(rows, COLUMNS, flags, 'Nothing is in quarantine.');
}

async function show(installation: Installation, id: string): Promise<void> {
  const [entry]: Entry[] = id.startsWith(DEAD_LETTER_PREFIX)
    ? await new DeadLetters(installation).borrow(async (letters) => chosenLetters(letters, [id]))
    : await namedEntries(installation, [id]);
  const batches = entry.records?.flatMap(({ data }) => {
    const upload = uploadIn(data);
    return upload ? { ...upload, payload: Buffer.from(upload.payload, 'base64').toString() } : [];
  });
  await printJson({ ...summaryOf(entry), batches, stored: entry.text });
}
