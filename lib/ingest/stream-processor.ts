import { concurrently } from '../concurrently.js';
import { within } from '../deadline.js';
import { newPatient } from '../patients/patient.js';
import type { Store } from '../patients/store.js';
import { type AnyArrival, decodeRecord, type Probe, type Rejection, type StreamRecord } from './arrival.js';
import { partialRefusal } from './gateway-notice.js';
import { PatientWriter, type WriterParts } from './patient-writer.js';
import { nextMark, type ProbeMark } from './probe-mark.js';

export interface StreamParts extends WriterParts {
  readonly marks: Store<ProbeMark>;
  now(): number;
}

interface Sorted {
  readonly byPatient: Map<string, AnyArrival[]>;
  readonly rejections: Rejection[];
  readonly probes: Probe[];
}

/** Under the SDK's 50 sockets. */
const CONCURRENT_PATIENTS = 32;
/** A patient who fails this often in a row, for a reason of their own, is holding up the shard. */
const MAX_STRIKES = 5;
const FEW_FAILURES = 3;
/** No patient's id begins with an underscore. */
const NOBODY = '_write-test';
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
    const areOthersFine =
      failures.size > 0 && (failures.size < byPatient.size / 2 || (await this.isTableFine(failures.size)));
    for (const [id, failure] of failures) {
      const arrivals = byPatient.get(id) ?? [];
      if (this.isStruckOut(id, failure, areOthersFine)) await attempt(arrivals[0], () => this.park(arrivals, failure));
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

  /** Where there are too few other patients to tell, a write for one who doesn't exist does. */
  private async isTableFine(failureCount: number): Promise<boolean> {
    if (failureCount > FEW_FAILURES) return false;
    const now = this.parts.now();
    const written = this.parts.patients.change(NOBODY, () => ({ ...newPatient(NOBODY, now), erasedAt: now }));
    return written.then(Boolean, () => false);
  }

  /** In an outage everyone fails, and the stream is the right place to wait. */
  private isStruckOut(id: string, failure: string, areOthersFine: boolean): boolean {
    if (!areOthersFine && !LASTING_ERRORS.has(failure)) return false;
    const strikes = (this.strikes.get(id) ?? 0) + 1;
    this.strikes.set(id, strikes);
    return strikes >= MAX_STRIKES;
  }

  /** The watchdog will report the patient as silent, and the batches can be redriven. */
  private async park(arrivals: readonly AnyArrival[], failure: string): Promise<void> {
    for (const arrival of arrivals)
      await this.setAside({
        record: arrival.record,
        patientId: arrival.patientId,
        reason: `The patient could not be processed: ${failure}.`,
      });
  }

  private async setAside({ record, patientId = '_unknown', receivedAt, reason }: Rejection): Promise<void> {
    await this.parts.quarantine.put({
      kind: 'batch',
      patientId,
      name: record.sequenceNumber,
      reason,
      data: record.data,
    });
    this.parts.telemetry.count('Quarantined');
    if (receivedAt === undefined) return;
    await this.writer
      .noteRefusal(patientId, { at: receivedAt, reason })
      .catch((error: unknown) => this.parts.telemetry.failure('A refusal was not noted', error));
  }
}

function sort(records: readonly StreamRecord[]): Sorted {
  const sorted: Sorted = { byPatient: new Map(), rejections: [], probes: [] };
  for (const record of records) {
    const decoded = decodeRecord(record);
    if ('reason' in decoded) sorted.rejections.push(decoded);
    else if ('id' in decoded) sorted.probes.push(decoded);
    else {
      const reason = 'batch' in decoded && partialRefusal(decoded);
      if (reason) sorted.rejections.push({ record: decoded.record, patientId: decoded.patientId, reason });
      if (!sorted.byPatient.get(decoded.patientId)?.push(decoded)) sorted.byPatient.set(decoded.patientId, [decoded]);
    }
  }
  return sorted;
}
