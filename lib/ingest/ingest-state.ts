import type { Episode } from '../alarms/episode.js';
import { EPISODE_FIELDS } from '../alarms/state-layout.js';
import { fields, number, optional } from '../binary/layout.js';
import { seal, unseal } from '../binary/sealed.js';
import type { SignalSet } from '../vitals/signal-set.js';
import { LATEST_READINGS_LAYOUT, type LatestReadings, noReadingsYet } from './latest-readings.js';
import { noBatchesSeen, SEEN_BATCHES_LAYOUT, type SeenBatches } from './seen-batches.js';

/** What the pipeline keeps about a patient's data, beside the detector's state. */
export interface IngestState {
  latest: LatestReadings;
  /** The signals of sensors that are at fault. */
  faulty: SignalSet;
  seen: SeenBatches;
  /** The open notice about the gateway's clock. */
  clockNotice: Episode | undefined;
}

const VERSION = 1;
const layout = fields<IngestState>({
  latest: LATEST_READINGS_LAYOUT,
  faulty: number,
  seen: SEEN_BATCHES_LAYOUT,
  clockNotice: optional(fields<Episode>(EPISODE_FIELDS)),
});

export function emptyIngestState(): IngestState {
  return { latest: noReadingsYet(), faulty: 0, seen: noBatchesSeen(), clockNotice: undefined };
}

export function encodeIngestState(ingestState: IngestState): Uint8Array {
  return seal(VERSION, layout, ingestState);
}

export function decodeIngestState(bytes: Uint8Array): IngestState {
  return unseal(bytes, { [VERSION]: layout });
}
