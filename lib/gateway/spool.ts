import { batchOf } from '../vitals/batch.js';
import type { Memo } from '../vitals/memo.js';
import { padded, type Sample } from '../vitals/sample.js';
import type { StorageError } from './errors.js';
import { type Entry, Journal, type Learnt, type Parcel } from './journal.js';
import type { SpoolStorage } from './storage.js';

/** All that a restart needs: unacknowledged batches and memos, the unfinished one, the next number and the detector's state. */
export class Spool {
  /** By sequence number, oldest first. */
  readonly parcels = new Map<number, Parcel>();
  /** The samples of the unfinished batch. */
  open: Sample[] = [];
  /** The detector's, in base64, from before the unfinished batch. */
  state?: string;
  learnt: Learnt = {};
  bytes = 0;
  private nextSequence = 0;
  private lastMemo = 0;
  private readonly journal: Journal;

  constructor(storage: SpoolStorage, patientId: string, report: (error: StorageError) => void) {
    this.journal = new Journal(storage, patientId, () => this.summary(), report);
    for (const entry of this.journal.load()) this.apply(entry);
  }

  /** Writes the whole spool afresh. Changes are stored only from the first call on. */
  save(): void {
    this.journal.rewrite();
  }

  /** Adds to the unfinished batch, in place of its last sample if that has the same time. */
  keep(sample: Sample): void {
    this.change({ type: 'sample', ...sample });
  }

  /** Numbers the unfinished batch. */
  seal(state: string, isRewound: boolean): void {
    const { open, nextSequence: sequence } = this;
    const payload = JSON.stringify(batchOf(open, sequence));
    const [from, to] = [open[0].time, open[open.length - 1].time];
    const parcel = { sequence, from, to, samples: open.length, isRewound, payload };
    this.change({ type: 'sealed', nextSequence: sequence + 1, state, parcel });
  }

  /** Puts a memo behind the finished batches. */
  enclose(memo: Memo): void {
    const times = { from: memo.time, to: memo.time, samples: 0, isRewound: false };
    const parcel = { sequence: this.lastMemo - 1, memo: memo.memo, ...times, payload: JSON.stringify(memo) };
    this.change({ type: 'memo', parcel });
  }

  learn(news: Learnt): void {
    this.change({ type: 'learnt', learnt: news });
  }

  remove(sequence: number): void {
    this.change({ type: 'gone', sequence });
  }

  private change(entry: Entry): void {
    this.apply(entry);
    this.journal.write(entry);
  }

  private apply(entry: Entry): void {
    if (entry.type === 'sample') {
      if (this.open.at(-1)?.time === entry.time) this.open.pop();
      this.open.push({ time: entry.time, values: padded(entry.values.map((value) => value ?? Number.NaN)) });
    } else if (entry.type === 'sealed') {
      this.open = [];
      this.nextSequence = entry.nextSequence;
      this.state = entry.state;
      if (entry.parcel) this.add(entry.parcel);
    } else if (entry.type === 'memo') {
      this.lastMemo = Math.min(this.lastMemo, entry.parcel.sequence);
      this.add(entry.parcel);
    } else if (entry.type === 'learnt') {
      this.learnt = { ...this.learnt, ...entry.learnt };
    } else {
      this.bytes -= this.parcels.get(entry.sequence)?.payload.length ?? 0;
      this.parcels.delete(entry.sequence);
    }
  }

  private add(parcel: Parcel): void {
    this.parcels.set(parcel.sequence, parcel);
    this.bytes += parcel.payload.length;
  }

  private summary(): Entry[] {
    return [
      ...[...this.parcels.values()].map(
        (parcel): Entry =>
          parcel.memo ? { type: 'memo', parcel } : { type: 'sealed', nextSequence: parcel.sequence + 1, parcel },
      ),
      { type: 'learnt', learnt: this.learnt },
      { type: 'sealed', nextSequence: this.nextSequence, state: this.state },
      ...this.open.map((sample): Entry => ({ type: 'sample', ...sample })),
    ];
  }
}
