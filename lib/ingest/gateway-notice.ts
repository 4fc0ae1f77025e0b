import { beginEpisode, nextEvent } from '../alarms/episode.js';
import { unconfirmedReason, type WardEvent } from '../alarms/event.js';
import { refusalOfSignal } from '../vitals/parse-batch.js';
import { EMPTY } from '../vitals/signal-set.js';
import type { Arrival } from './arrival.js';
import { clockFault } from './gateway-clock.js';
import type { KnownGateway } from './known-gateway.js';

// No episode of the detector has these serial numbers, so the ids can't collide.
const CLOCK_NOTICE = -1;
const SIGNAL_NOTICE = -2;
const SIGNAL_PATIENCE_MS = 86_400_000;

/** Why a batch that is monitored must also be set aside, so that nothing of it is lost. */
export function partialRefusal(arrival: Pick<Arrival, 'batch' | 'receivedAt' | 'unknownSignal'>): string | undefined {
  const clock = clockFault(arrival);
  return clock ? `${clock}.` : arrival.unknownSignal && refusalOfSignal(arrival.unknownSignal);
}

/** Opens the maintenance notice about a gateway whose batches can be used only in part, or clears it, if that is news. */
export function noteGatewayFault(gateway: KnownGateway, arrival: Arrival): WardEvent | undefined {
  const { patientId, receivedAt, unknownSignal } = arrival;
  const clock = clockFault(arrival);
  if (!clock && !unknownSignal) {
    // A gateway may send its unknown signal only now and then.
    const isTooSoon = gateway.notice?.serial === SIGNAL_NOTICE && receivedAt - gateway.faultAt < SIGNAL_PATIENCE_MS;
    const reason = "The gateway's batches are in order again: no action is needed.";
    return isTooSoon ? undefined : endNotice(patientId, gateway, receivedAt, reason);
  }
  gateway.faultAt = receivedAt;
  if (gateway.notice) return undefined;
  const subject = { patientId, episodeCount: clock ? CLOCK_NOTICE : SIGNAL_NOTICE };
  gateway.notice = beginEpisode(subject, receivedAt, 'low', EMPTY);
  const reason = clock
    ? `${clock}, so its readings are being timed by their arrival; set its date and time.`
    : `The gateway sends the signal ${unknownSignal}, which this release doesn't know, so only its other signals are monitored; upgrade Wardline or mend the gateway.`;
  return nextEvent(subject, gateway.notice, {
    kind: 'sensor-fault',
    change: 'opened',
    time: receivedAt,
    signals: EMPTY,
    reason,
  });
}

export function abandonNotice(patientId: string, gateway: KnownGateway, time: number): WardEvent | undefined {
  return endNotice(patientId, gateway, time, unconfirmedReason('the gateway is no longer sending'));
}

function endNotice(patientId: string, gateway: KnownGateway, time: number, reason: string): WardEvent | undefined {
  const { notice } = gateway;
  if (!notice) return undefined;
  Object.assign(gateway, { notice: undefined, faultAt: 0 });
  return nextEvent({ patientId }, notice, { kind: 'sensor-fault', change: 'cleared', time, signals: EMPTY, reason });
}
