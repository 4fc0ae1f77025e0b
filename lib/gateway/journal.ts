import CRC32 from 'crc-32';
import type { Memo } from '../vitals/memo.js';
import { reasonOf, StorageError } from './errors.js';
import type { SpoolStorage } from './storage.js';

const SPOOL_VERSION = 1;
/** A journal is rewritten when it has doubled, and grown by this much more. */
const SLACK_BYTES = 256 * 1024;

/** A batch or a memo that awaits its acknowledgement. */
export interface Parcel {
  /** A batch's number. Memos count down from -1, and their numbers aren't sent. */
  readonly sequence: number;
  readonly memo?: Memo['memo'];
  readonly from: number;
  readonly to: number;
  readonly samples: number;
  /** It is the first after the clock was set back. */
  readonly isRewound: boolean;
  readonly payload: string;
}

/** What a gateway has learnt since its config was written. */
export interface Learnt {
  readonly settings?: unknown;
  readonly ownPauseUntil?: number;
  /** Of a call for help that no receipt has yet shown open. */
  readonly callSentAt?: number;
}

export type Entry =
  | { readonly type: 'sample'; readonly time: number; readonly values: readonly (number | null)[] }
  /** The samples before it are in `parcel` or an earlier one, and `state` is the detector's after them. */
  | { readonly type: 'sealed'; readonly nextSequence: number; readonly state?: string; readonly parcel?: Parcel }
  | { readonly type: 'memo'; readonly parcel: Parcel }
  | { readonly type: 'learnt'; readonly learnt: Learnt }
  | { readonly type: 'gone'; readonly sequence: number };

interface Header {
  readonly type: 'wardline-spool';
  readonly version: number;
  readonly patientId: string;
}

/** The spool's changes as checksummed records. It reports a failure of its storage, and never throws it. */
export class Journal {
  private isLoaded = false;
  private isBehind = false;
  private roomBytes = 0;

  constructor(
    private readonly storage: SpoolStorage,
    private readonly patientId: string,
    /** The fewest entries that say all that is still true. */
    private readonly summary: () => Entry[],
    private readonly report: (error: StorageError) => void,
  ) {}

  /** Nothing is written until `rewrite`, and never over a spool that couldn't be read. */
  load(): Entry[] {
    try {
      const records = this.storage.load();
      const sound = records.flatMap(decode);
      if (records.length > 0 && sound.length === 0) throw new Error('it is not a spool');
      for (const entry of sound) if (entry.type === 'wardline-spool') this.check(entry);
      const damaged = records.length - sound.length;
      if (damaged > 0) this.report(new StorageError(`Skipped damaged records in the spool: ${damaged}.`));
      this.isLoaded = true;
      return sound.filter((entry) => entry.type !== 'wardline-spool');
    } catch (cause) {
      const message = `Can't read the spool: ${reasonOf(cause)}. It is left as it is, and readings are kept in memory only.`;
      this.report(new StorageError(message, { cause }));
      return [];
    }
  }

  /** Call it once the summary includes the entry. */
  write(entry: Entry): void {
    const isVital = entry.type === 'sealed' || entry.type === 'memo';
    if (this.isBehind) {
      if (isVital) this.rewrite();
    } else if (this.roomBytes > 0) {
      const record = encode(entry);
      this.roomBytes -= record.length;
      if (this.roomBytes <= 0) this.rewrite();
      else this.attempt(() => this.storage.append(record, isVital));
    }
  }

  rewrite(): void {
    if (!this.isLoaded) return;
    const header: Header = { type: 'wardline-spool', version: SPOOL_VERSION, patientId: this.patientId };
    const records = [header, ...this.summary()].map(encode);
    this.roomBytes = records.reduce((bytes, { length }) => bytes + length, SLACK_BYTES);
    this.attempt(() => this.storage.replace(records));
  }

  private check({ version, patientId }: Header): void {
    if (version !== SPOOL_VERSION)
      throw new Error(`it has version ${version}, and this release reads ${SPOOL_VERSION}`);
    if (patientId !== this.patientId) throw new Error("it is another patient's");
  }

  private attempt(change: () => void): void {
    try {
      change();
      this.isBehind = false;
    } catch (cause) {
      const message = `Can't write the spool: ${reasonOf(cause)}. Readings are kept in memory until it can be written.`;
      if (!this.isBehind) this.report(new StorageError(message, { cause }));
      this.isBehind = true;
    }
  }
}

function checksum(json: string): string {
  return (CRC32.str(json) >>> 0).toString(16).padStart(8, '0');
}

function encode(entry: Entry | Header): string {
  const json = JSON.stringify(entry);
  return `${checksum(json)} ${json}`;
}

function decode(record: string): (Entry | Header)[] {
  const json = record.slice(9);
  return json && record.startsWith(checksum(json)) ? [JSON.parse(json) as Entry | Header] : [];
}
