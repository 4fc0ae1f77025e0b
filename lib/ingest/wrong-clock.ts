import { beginEpisode, nextEvent } from '../alarms/episode.js';
import type { WardEvent } from '../alarms/event.js';
import { sampleCount, timeOfSample } from '../vitals/batch.js';
import { describeDuration } from '../vitals/wording.js';
import type { Arrival } from './arrival.js';
import type { IngestState } from './ingest-state.js';

/** A sample from further ahead would make every true one after it look like a duplicate. */
const MOST_AHEAD_MS = 5 * 60_000;
/** Old data is fine, since gateways keep it through outages. Data this old comes from a clock that was reset. */
const MOST_BEHIND_MS = 366 * 86_400_000;

/** What is wrong with the batch's times, judged by IoT Core's clock. */
export function clockFault({ batch, receivedAt }: Arrival): string | undefined {
  const aheadMs = timeOfSample(batch, Math.max(sampleCount(batch) - 1, 0)) - receivedAt;
  if (aheadMs > MOST_AHEAD_MS) return `The gateway's clock is ${describeDuration(aheadMs)} ahead`;
  const behindMs = receivedAt - batch.start;
  return behindMs > MOST_BEHIND_MS ? `The gateway's clock is ${describeDuration(behindMs)} behind` : undefined;
}

/** Opens the maintenance notice about a wrong clock, or clears it, if that is news. */
export function noteClock(
  patientId: string,
  ingestState: IngestState,
  fault: string | undefined,
  time: number,
): WardEvent | undefined {
  if ((fault === undefined) === (ingestState.clockNotice === undefined)) return undefined;
  // No episode of the detector has this serial number, so the ids can't collide.
  const subject = { patientId, episodeCount: -1 };
  const episode = ingestState.clockNotice ?? beginEpisode(subject, time, 'low', 0);
  ingestState.clockNotice = fault === undefined ? undefined : episode;
  const [change, reason] = fault
    ? (['opened', `${fault}, so its readings are being timed by their arrival; set its date and time.`] as const)
    : (['cleared', "The gateway's clock is right again: no action is needed."] as const);
  return nextEvent(subject, episode, { kind: 'sensor-fault', change, time, signals: 0, reason });
}
