import type { Episode } from '../alarms/episode.js';
import { EPISODE_FIELDS } from '../alarms/state-layout.js';
import { boolean, fields, type Layout, list, number, numbers, optional, time } from '../binary/layout.js';
import { StateError } from '../binary/numbers.js';
import { seal, unseal } from '../binary/sealed.js';
import type { Sample } from '../vitals/sample.js';
import { EMPTY, type SignalSet } from '../vitals/signal-set.js';
import type { Gap } from './gaps.js';
import { type KnownGateway, type KnownGateways, newGateway } from './known-gateway.js';
import { LATEST_READINGS_LAYOUT, type LatestReadings, noReadingsYet } from './latest-readings.js';
import { SEEN_MEMOS_LAYOUT, type SeenMemos } from './seen-memos.js';

/** What ingest keeps about a patient's data, beside the detector's state. */
export interface IngestState extends KnownGateways {
  latest: LatestReadings;
  /** The signals of sensors that are at fault, and those of an emergency that the latest sample showed. */
  faulty: SignalSet;
  alarming: SignalSet;
  /** Samples of one gateway that wait for another's of the same time. */
  waiting: Sample[];
  /** While late samples keep coming: the encoded state of their own detector, and when it was last used. */
  late: { readonly state: number[]; readonly usedAt: number } | undefined;
  memos: SeenMemos | undefined;
}

const VERSION = 2;
const gaps = list(fields<Gap>({ from: time, to: time }));
const notice = optional(fields<Episode>(EPISODE_FIELDS));

const layout = fields<IngestState>({
  latest: LATEST_READINGS_LAYOUT,
  faulty: number,
  alarming: number,
  gateways: list(
    fields<KnownGateway>({
      id: number,
      sequence: number,
      lastTime: time,
      receivedAt: time,
      rewoundAt: time,
      rewoundSequence: number,
      shiftMs: number,
      isStream: boolean,
      openings: numbers,
      gaps,
      notice,
      faultAt: time,
    }),
  ),
  forgottenAt: time,
  waiting: list(fields<Sample>({ time, values: numbers })),
  late: optional(fields({ state: numbers, usedAt: time })),
  memos: SEEN_MEMOS_LAYOUT,
});

/** It knew only the gateway that had sent last, and took that one's clock for the patient's. */
const version1: Pick<Layout<IngestState>, 'read'> = {
  read(reader) {
    const latest = LATEST_READINGS_LAYOUT.read(reader);
    const faulty = number.read(reader);
    const sender = {
      id: number,
      sequence: number,
      receivedAt: time,
      rewoundAt: time,
      lagMs: number,
      openings: numbers,
    };
    const { lagMs: _, ...known } = fields({ ...sender, gaps, notice }).read(reader);
    const gateway = { ...newGateway(known.id), ...known, lastTime: latest.time, isStream: true };
    return { ...emptyIngestState(), latest, faulty, gateways: [gateway], forgottenAt: known.receivedAt };
  },
};

export function emptyIngestState(): IngestState {
  return {
    latest: noReadingsYet(),
    faulty: EMPTY,
    alarming: EMPTY,
    gateways: [],
    forgottenAt: 0,
    waiting: [],
    late: undefined,
    memos: undefined,
  };
}

export function encodeIngestState(ingestState: IngestState): Uint8Array {
  return seal(VERSION, layout, ingestState);
}

/** One patient's damaged state must not stop a page or a round, so it reads as empty. */
export function readableIngestState(bytes: Uint8Array | undefined): IngestState {
  try {
    return bytes ? decodeIngestState(bytes) : emptyIngestState();
  } catch (error) {
    if (error instanceof StateError) return emptyIngestState();
    throw error;
  }
}

export function decodeIngestState(bytes: Uint8Array): IngestState {
  return unseal(bytes, { 1: version1, [VERSION]: layout });
}
