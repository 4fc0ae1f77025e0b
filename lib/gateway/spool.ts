import { batchOf } from '../vitals/batch.js';
import { padded, type Sample } from '../vitals/sample.js';
import type { StorageError } from './errors.js';
import { type Entry, Journal, type Parcel } from './journal.js';
import type { SpoolStorage } from './storage.js';

/** All that a restart needs: unacknowledged batches, the unfinished one, the next number and the detector's state. */
export class Spool {
  /** By sequence number, oldest first. */
  readonly parcels = new Map<number, Parcel>();
  /** The samples of the unfinished batch. */
  open: Sample[] = [];
  /** The detector's, in base64, from before the unfinished batch. */
  state?: string;
  bytes = 0;
  private nextSequence = 0;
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
      if (entry.parcel) this.parcels.set(entry.parcel.sequence, entry.parcel);
      this.bytes += entry.parcel?.payload.length ?? 0;
    } else {
      this.bytes -= this.parcels.get(entry.sequence)?.payload.length ?? 0;
      this.parcels.delete(entry.sequence);
    }
  }

  private summary(): Entry[] {
    return [
      ...[...this.parcels.values()].map(
        (parcel): Entry => ({ type: 'sealed', nextSequence: parcel.sequence + 1, parcel }),
      ),
      { type: 'sealed', nextSequence: this.nextSequence, state: this.state },
      ...this.open.map((sample): Entry => ({ type: 'sample', ...sample })),
    ];
  }
}
