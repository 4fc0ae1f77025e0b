import { isGoingOn, priorityOf } from '../alarms/emergency.js';
import { unconfirmedReason, type WardEvent } from '../alarms/event.js';
import { encodeState } from '../alarms/state-layout.js';
import type { PatientState } from '../alarms/step.js';
import type { Settings } from '../detect/settings.js';
import { withBatteriesClosed } from '../patients/batteries.js';
import { withOwnPauseEnded } from '../patients/own-pause.js';
import { type Patient, recentRefusal, withLogged } from '../patients/patient.js';
import { endSilence } from '../patients/silence.js';
import { samplesOf } from '../vitals/batch.js';
import { type Sample, sampleOf } from '../vitals/sample.js';
import { EMPTY, signalsOf } from '../vitals/signal-set.js';
import type { AnyArrival, Arrival, MemoArrival } from './arrival.js';
import { inOrder, noteSeen, unseenIn } from './batch-order.js';
import { clockChange, clockShift, spacingOf } from './gateway-clock.js';
import { abandonNotice, noteGatewayFault } from './gateway-notice.js';
import { encodeIngestState, type IngestState } from './ingest-state.js';
import { gatewayNamed, type KnownGateway, MAX_GATEWAYS } from './known-gateway.js';
import {
  chartOf,
  EXPECTED_FOR_MS,
  hasContinuousSignal,
  isExcusedBy,
  SPOT_SECONDS,
  showMonitoring,
} from './latest-readings.js';
import { withMemoSeen } from './seen-memos.js';
import { takeMemo } from './take-memo.js';
import { Timeline } from './timeline.js';

/** A gateway that hasn't been heard for this long has been replaced. */
const FORGET_AFTER_MS = 8 * 86_400_000;
const BATTERY_FORGOTTEN = unconfirmedReason('the battery has not been heard of for days');

/** Takes a patient's batches and memos into their state, in the ways that they really come: twice, late, or misdated. */
export class PatientUpdate {
  readonly counts = { Batches: 0, LateBatches: 0, DuplicateBatches: 0 };
  private readonly timeline: Timeline;
  private heardAt?: number;
  private isChanged = false;

  constructor(
    private patient: Patient,
    private readonly settings: Settings,
    private readonly state: PatientState,
    private readonly ingest: IngestState,
  ) {
    this.timeline = new Timeline(settings, state, ingest, (event) => this.post(event));
  }

  /** The patient's record with any new events in its outbox, or nothing if the batches were all duplicates. */
  apply(arrivals: readonly AnyArrival[]): Patient | undefined {
    const { state, ingest } = this;
    const batches: Arrival[] = [];
    // A memo keeps its place among the batches.
    for (const arrival of [...arrivals, undefined]) {
      if (arrival && 'batch' in arrival) batches.push(arrival);
      else {
        for (const batch of inOrder(ingest, batches.splice(0))) this.take(batch);
        if (arrival) this.takeMemo(arrival);
      }
    }
    if (!this.isChanged) return undefined;
    const now = arrivals[arrivals.length - 1].receivedAt;
    this.timeline.finish(now);
    const patient = withBatteriesClosed(this.patient, now - FORGET_AFTER_MS, now, BATTERY_FORGOTTEN);
    const { emergency, notices } = state;
    ingest.faulty = signalsOf(notices.filter(({ soundMs }) => Number.isNaN(soundMs)));
    ingest.alarming = emergency && isGoingOn(emergency) ? emergency.signals : EMPTY;
    const { heardAt } = this;
    const next = {
      ...patient,
      state: encodeState(state),
      ingestState: encodeIngestState(ingest),
      alarm: emergency && priorityOf(emergency),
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

  private takeMemo(arrival: MemoArrival): void {
    const { ingest } = this;
    const { memo, gatewayId, receivedAt } = arrival;
    const seen = withMemoSeen(ingest.memos, arrival);
    if (!seen) return;
    ingest.memos = seen;
    this.isChanged = true;
    const gateway = gatewayNamed(ingest, gatewayId);
    const time = Math.min(memo.time + gateway.shiftMs, receivedAt);
    if (memo.memo === 'stored') {
      // A device's memory is a hub of its own, whatever else its gateway sends.
      const hub = { ...gateway, isStream: false, shiftMs: 0, receivedAt };
      this.monitor(hub, [sampleOf(time, memo.readings)], receivedAt, Number.NEGATIVE_INFINITY);
      return;
    }
    const { patient, event } = takeMemo(this.patient, this.state, memo, time, receivedAt);
    this.patient = patient;
    this.post(event);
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
      const shiftMs = clockShift(gateway, receivedAt, unseen, this.settings.sending.calmSeconds * 1000);
      if (shiftMs !== gateway.shiftMs)
        this.patient = withLogged(this.patient, clockChange(gateway, arrival, unseen, shiftMs));
      gateway.shiftMs = shiftMs;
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
    this.monitor(gateway, fresh, receivedAt, sentUntil);
    this.post(noteGatewayFault(gateway, arrival));
    if (ingest.gateways.length > 1) this.forgetGateways(receivedAt);
    return true;
  }

  private monitor(gateway: KnownGateway, fresh: readonly Sample[], receivedAt: number, sentUntil: number): void {
    const { ingest, timeline } = this;
    const monitored = this.monitored(gateway, fresh, receivedAt);
    // A hub's readings don't make up for a stream that has stopped.
    const isStandIn =
      !gateway.isStream &&
      ingest.gateways.some((other) => other.isStream && receivedAt - other.receivedAt < EXPECTED_FOR_MS);
    const isHeard = !isStandIn && showMonitoring(ingest.latest, monitored);
    timeline.hasShownDanger = false;
    if (monitored.length > 0) timeline.add(gateway, monitored, sentUntil);
    if (isHeard || timeline.hasShownDanger) this.heardAt = Math.max(receivedAt, this.heardAt ?? this.patient.heardAt);
  }

  /** The samples at their true times, without those that fall in a pause. */
  private monitored({ shiftMs }: KnownGateway, samples: readonly Sample[], receivedAt: number): readonly Sample[] {
    const timed = shiftMs === 0 ? samples : samples.map(({ time, values }) => ({ time: time + shiftMs, values }));
    const { pause } = this.patient;
    if (!pause) return timed;
    return timed.filter((sample) => !isExcusedBy(pause, sample, Math.min(sample.time, receivedAt)));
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
    const patient = event.kind === 'emergency' ? withOwnPauseEnded(this.patient, Date.parse(event.time)) : this.patient;
    this.patient = { ...patient, outbox: [...patient.outbox, { type: 'event', event, chart }] };
  }
}
