import { concurrently } from '../concurrently.js';
import { within } from '../deadline.js';
import type { Store } from '../patients/store.js';
import { type Arrival, decodeRecord, type Probe, type Rejection, type StreamRecord } from './arrival.js';
import { PatientWriter, type WriterParts } from './patient-writer.js';
import { nextMark, type ProbeMark } from './probe-mark.js';
import { clockFault } from './wrong-clock.js';

export interface StreamParts extends WriterParts {
  readonly marks: Store<ProbeMark>;
  now(): number;
}

interface Sorted {
  readonly byPatient: Map<string, Arrival[]>;
  readonly rejections: Rejection[];
  readonly probes: Probe[];
}

/** Under the SDK's 50 sockets. */
const CONCURRENT_PATIENTS = 32;
/** A patient who fails this often in a row, for a reason of their own, is holding up the shard. */
const MAX_STRIKES = 5;
/** Errors that no retry can mend. */
const LASTING_ERRORS = new Set(['TypeError', 'RangeError', 'ValidationException']);

/** Runs the stream's records through each patient's detector. */
export class StreamProcessor {
  private readonly writer: PatientWriter;
  private readonly strikes = new Map<string, number>();

  constructor(private readonly parts: StreamParts) {
    this.writer = new PatientWriter(parts);
  }

  /**
   * Returns, by `stopAt`, the first record that isn't done. The stream delivers everything from there again,
   * which is harmless for what was done.
   */
  async process(records: readonly StreamRecord[], stopAt: number): Promise<StreamRecord | undefined> {
    const { now, telemetry } = this.parts;
    // How many steps each record still needs.
    const undone = new Map<StreamRecord, number>();
    await within(stopAt - now(), this.work(records, undone, stopAt)).catch((error: unknown) => {
      telemetry.failure('Stopped before the timeout', error);
      if (undone.size === 0) throw error;
    });
    return records.find((record) => undone.get(record));
  }

  private async work(
    records: readonly StreamRecord[],
    undone: Map<StreamRecord, number>,
    stopAt: number,
  ): Promise<void> {
    const { now, telemetry } = this.parts;
    const { byPatient, rejections, probes } = sort(records);
    const owe = ({ record }: { record: StreamRecord }, steps = 1): unknown =>
      undone.set(record, (undone.get(record) ?? 0) + steps);
    for (const arrivals of byPatient.values()) owe(arrivals[0]);
    for (const item of [...rejections, ...probes]) owe(item);
    /** Gives the error's name if it fails. */
    const attempt = async (
      item: { record: StreamRecord },
      action: () => Promise<unknown>,
    ): Promise<string | undefined> => {
      if (now() >= stopAt) return undefined;
      try {
        await action();
        owe(item, -1);
        return undefined;
      } catch (error) {
        telemetry.failure('A record will be retried', error);
        return error instanceof Error ? error.name : 'Error';
      }
    };

    const failures = new Map<string, string>();
    await concurrently(byPatient, CONCURRENT_PATIENTS, async ([id, arrivals]) => {
      const failure = await attempt(arrivals[0], () => this.writer.advance(id, arrivals));
      if (failure) failures.set(id, failure);
      else this.strikes.delete(id);
    });
    for (const [id, failure] of failures) {
      const arrivals = byPatient.get(id) ?? [];
      if (this.isStruckOut(id, failure, failures.size < byPatient.size / 2))
        await attempt(arrivals[0], () => this.park(arrivals, failure));
    }
    await concurrently(
      rejections,
      CONCURRENT_PATIENTS,
      async (rejection) => void (await attempt(rejection, () => this.setAside(rejection))),
    );
    for (const probe of probes) {
      // A probe vouches that all before it has been read.
      if (records.find((record) => undone.get(record)) !== probe.record) break;
      await attempt(probe, () => this.parts.marks.change(probe.id, (mark) => nextMark(mark, probe)));
    }
  }

  /** In an outage everyone fails, and the stream is the right place to wait. */
  private isStruckOut(id: string, failure: string, areOthersFine: boolean): boolean {
    if (!areOthersFine && !LASTING_ERRORS.has(failure)) return false;
    const strikes = (this.strikes.get(id) ?? 0) + 1;
    this.strikes.set(id, strikes);
    return strikes >= MAX_STRIKES;
  }

  /** The watchdog will report the patient as silent, and the batches can be redriven. */
  private async park(arrivals: readonly Arrival[], failure: string): Promise<void> {
    for (const arrival of arrivals)
      await this.setAside({ ...arrival, reason: `The patient could not be processed: ${failure}.` });
  }

  private async setAside({ record, patientId = '_unknown', reason }: Rejection): Promise<void> {
    await this.parts.quarantine.put({
      kind: 'batch',
      patientId,
      name: record.sequenceNumber,
      reason,
      data: record.data,
    });
    this.parts.telemetry.count('Quarantined');
  }
}

function sort(records: readonly StreamRecord[]): Sorted {
  const sorted: Sorted = { byPatient: new Map(), rejections: [], probes: [] };
  for (const record of records) {
    const decoded = decodeRecord(record);
    if ('reason' in decoded) sorted.rejections.push(decoded);
    else if ('id' in decoded) sorted.probes.push(decoded);
    else {
      // A misdated batch is set aside, and also goes on to open a notice.
      const fault = clockFault(decoded);
      if (fault) sorted.rejections.push({ ...decoded, reason: `${fault}.` });
      if (!sorted.byPatient.get(decoded.patientId)?.push(decoded)) sorted.byPatient.set(decoded.patientId, [decoded]);
    }
  }
  return sorted;
}
