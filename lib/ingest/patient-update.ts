import { isGoingOn } from '../alarms/emergency.js';
import type { WardEvent } from '../alarms/event.js';
import { encodeState } from '../alarms/state-layout.js';
import type { PatientState } from '../alarms/step.js';
import type { Settings } from '../detect/settings.js';
import type { Job } from '../patients/jobs.js';
import { isPausedAt, type Patient, recentRefusal } from '../patients/patient.js';
import { endSilence } from '../patients/silence.js';
import { samplesOf } from '../vitals/batch.js';
import type { Sample } from '../vitals/sample.js';
import { EMPTY, signalsOf } from '../vitals/signal-set.js';
import type { Arrival } from './arrival.js';
import { inOrder, noteSeen, unseenIn } from './batch-order.js';
import { clockShift, spacingOf } from './gateway-clock.js';
import { abandonNotice, noteGatewayFault } from './gateway-notice.js';
import { encodeIngestState, type IngestState } from './ingest-state.js';
import { gatewayNamed, type KnownGateway, MAX_GATEWAYS } from './known-gateway.js';
import { chartOf, EXPECTED_FOR_MS, hasContinuousSignal, SPOT_SECONDS, showMonitoring } from './latest-readings.js';
import { Timeline } from './timeline.js';

/** A gateway that hasn't been heard for this long has been replaced. */
const FORGET_AFTER_MS = 8 * 86_400_000;

/** Takes a patient's batches into their state, in the ways that batches really come: twice, late, or misdated. */
export class PatientUpdate {
  readonly counts = { Batches: 0, LateBatches: 0, DuplicateBatches: 0 };
  private readonly outbox: Job[];
  private readonly timeline: Timeline;
  private heardAt?: number;
  private isChanged = false;

  constructor(
    private readonly patient: Patient,
    settings: Settings,
    private readonly state: PatientState,
    private readonly ingest: IngestState,
  ) {
    this.outbox = [...patient.outbox];
    this.timeline = new Timeline(settings, state, ingest, (event) => this.post(event));
  }

  /** The patient's record with any new events in its outbox, or nothing if the batches were all duplicates. */
  apply(arrivals: readonly Arrival[]): Patient | undefined {
    const { patient, state, ingest, outbox } = this;
    for (const arrival of inOrder(ingest, arrivals)) this.take(arrival);
    if (!this.isChanged) return undefined;
    this.timeline.finish(arrivals[arrivals.length - 1].receivedAt);
    const { emergency, notices } = state;
    ingest.faulty = signalsOf(notices.filter(({ soundMs }) => Number.isNaN(soundMs)));
    ingest.alarming = emergency && isGoingOn(emergency) ? emergency.signals : EMPTY;
    const { heardAt } = this;
    const next = {
      ...patient,
      state: encodeState(state),
      ingestState: encodeIngestState(ingest),
      alarm: emergency && (emergency.priority === 'high' ? 'high' : 'medium'),
      outbox,
      heardAt: heardAt ?? patient.heardAt,
      refusal: recentRefusal(patient, heardAt ?? patient.heardAt),
    } as const;
    return heardAt === undefined ? next : endSilence(next, heardAt, 'Readings are arriving again.');
  }

  private take(arrival: Arrival): void {
    const samples = samplesOf(arrival.batch);
    const isNew = samples.length > 0 && this.takeSamples(arrival, samples);
    this.counts[isNew || samples.length === 0 ? 'Batches' : 'DuplicateBatches']++;
    this.isChanged ||= isNew;
  }

  private takeSamples(arrival: Arrival, samples: readonly Sample[]): boolean {
    const { ingest, timeline } = this;
    const { gatewayId, receivedAt } = arrival;
    const gateway = gatewayNamed(ingest, gatewayId);
    if (!ingest.gateways.includes(gateway)) {
      if (receivedAt <= ingest.forgottenAt) return false;
      ingest.gateways.push(gateway);
    }
    const unseen = unseenIn(gateway, arrival, samples);
    const { fresh, late } = unseen;
    if (fresh.length + late.length === 0) return false;
    if (late.length > 0) this.counts.LateBatches++;
    for (const sample of this.monitored(gateway, late, receivedAt)) timeline.checkApart(sample);
    const sentUntil = gateway.lastTime + gateway.shiftMs || Number.NEGATIVE_INFINITY;
    if (fresh.length > 0) {
      gateway.shiftMs = clockShift(gateway, receivedAt, unseen);
      const spacingMs = Math.min(
        Math.abs(fresh[0].time - gateway.lastTime) || Number.POSITIVE_INFINITY,
        spacingOf(fresh) ?? Number.POSITIVE_INFINITY,
      );
      // One that has streamed goes on doing so while its sensors give nothing, and across a step of its clock.
      if (!unseen.isRewound)
        gateway.isStream = spacingMs < SPOT_SECONDS * 1000 && (gateway.isStream || fresh.some(hasContinuousSignal));
    }
    noteSeen(gateway, arrival, unseen);
    if (fresh.length === 0) return true;

    const monitored = this.monitored(gateway, fresh, receivedAt);
    // A hub's readings don't make up for a stream that has stopped.
    const isStandIn =
      !gateway.isStream &&
      ingest.gateways.some((other) => other.isStream && receivedAt - other.receivedAt < EXPECTED_FOR_MS);
    const isHeard = !isStandIn && showMonitoring(ingest.latest, monitored);
    timeline.hasShownDanger = false;
    if (monitored.length > 0) timeline.add(gateway, monitored, sentUntil);
    if (isHeard || timeline.hasShownDanger) this.heardAt = Math.max(receivedAt, this.heardAt ?? this.patient.heardAt);
    this.post(noteGatewayFault(gateway, arrival));
    if (ingest.gateways.length > 1) this.forgetGateways(receivedAt);
    return true;
  }

  /** The samples at their true times, without those that fall in a pause. */
  private monitored({ shiftMs }: KnownGateway, samples: readonly Sample[], receivedAt: number): readonly Sample[] {
    const timed = shiftMs === 0 ? samples : samples.map(({ time, values }) => ({ time: time + shiftMs, values }));
    if (!this.patient.pause) return timed;
    return timed.filter(({ time }) => !isPausedAt(this.patient, Math.min(time, receivedAt)));
  }

  private forgetGateways(now: number): void {
    const { ingest } = this;
    const kept = ingest.gateways
      .toSorted((a, b) => b.receivedAt - a.receivedAt)
      .filter(({ receivedAt }, place) => place < MAX_GATEWAYS && now - receivedAt < FORGET_AFTER_MS);
    for (const gateway of ingest.gateways) {
      if (kept.includes(gateway)) continue;
      ingest.forgottenAt = Math.max(ingest.forgottenAt, gateway.receivedAt);
      this.post(abandonNotice(this.patient.id, gateway, now));
    }
    ingest.gateways = kept;
  }

  private post(event: WardEvent | undefined): void {
    if (!event) return;
    const chart = event.change === 'cleared' ? undefined : chartOf(this.ingest.latest);
    this.outbox.push({ type: 'event', event, chart });
  }
}
