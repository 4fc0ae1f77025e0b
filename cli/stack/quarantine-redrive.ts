import { readFileSync } from 'node:fs';
import { DEAD_LETTER_PREFIX, type DeadLetter, DeadLetters } from '../../lib/aws/admin/dead-letters.js';
import type { Installation } from '../../lib/aws/admin/installation.js';
import type { Entry } from '../../lib/aws/admin/quarantine-entry.js';
import { mended, obstacleTo, redriveEntries } from '../../lib/aws/admin/redrive.js';
import { ValidationError } from '../../lib/validated.js';
import { note } from '../terminal/output.js';
import { checkedId } from './patient-checks.js';
import { chosenLetters, namedEntries, noteUnseen, objectsOf } from './quarantine-choice.js';

interface RedriveFlags {
  readonly all?: boolean;
  readonly patient?: string;
  readonly from?: string;
}

export async function redrive(installation: Installation, given: string[], flags: RedriveFlags): Promise<void> {
  const { all = false, patient, from } = flags;
  const ids = [...new Set(given)];
  const letterIds = ids.filter((id) => id.startsWith(DEAD_LETTER_PREFIX));
  const keys = ids.filter((id) => !id.startsWith(DEAD_LETTER_PREFIX));
  if (all === ids.length > 0) throw new ValidationError("Give either entries' ids or --all.");
  if (from !== undefined && (ids.length !== 1 || keys.length !== 1))
    throw new ValidationError('--from needs the id of exactly one batch.');
  const patientId = patient === undefined ? undefined : checkedId(patient);

  const entries = await namedEntries(installation, keys, patientId);
  if (from !== undefined) entries[0] = mended(entries[0], readPayload(from));
  const counts = { redriven: 0, left: 0 };
  const leave = (id: string, why: string): void => {
    note(`Left ${id}: ${why}`);
    counts.left++;
  };

  // Dead letters first: they are alarms that nobody has been told of.
  if (all || letterIds.length > 0) {
    const queue = new DeadLetters(installation);
    await queue.borrow(async (letters: DeadLetter[], unseenCount) => {
      noteUnseen(unseenCount);
      for (const { id, job, reason } of chosenLetters(letters, all ? undefined : letterIds, patientId)) {
        if (job) await queue.redrive(id, job).then(() => counts.redriven++);
        else leave(id, reason);
      }
    });
  }

  const ready: Entry[] = [];
  const consider = (entry: Entry): void => {
    const obstacle = obstacleTo(entry);
    if (obstacle) leave(entry.id, obstacle);
    else ready.push(entry);
  };
  if (all) await objectsOf(installation).visit(patientId, consider);
  else entries.forEach(consider);
  await redriveEntries(installation, ready, patientId);
  note(`Redriven: ${counts.redriven + ready.length}. Left: ${counts.left}.`);
  if (!all && counts.left > 0) process.exitCode = 1;
}

function readPayload(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new ValidationError(`Can't read ${path}: ${(cause as Error).message}`, { cause });
  }
}
