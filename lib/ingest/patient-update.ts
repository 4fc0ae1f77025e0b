import type { WardEvent } from '../alarms/event.js';
import { LateCheck } from '../alarms/late-check.js';
import { encodeState } from '../alarms/state-layout.js';
import { type PatientState, step } from '../alarms/step.js';
import type { Settings } from '../detect/settings.js';
import type { EventJob } from '../patients/jobs.js';
import { isPausedAt, type Patient } from '../patients/patient.js';
import { endSilence } from '../patients/silence.js';
import { samplesOf } from '../vitals/batch.js';
import type { Sample } from '../vitals/sample.js';
import { signalsOf } from '../vitals/signal-set.js';
import type { Arrival } from './arrival.js';
import { isNextBatch, isRewound, noteInOrder, noteOpening } from './batch-order.js';
import { encodeIngestState, type IngestState } from './ingest-state.js';
import { chartOf, noteEarlier, noteSample } from './latest-readings.js';
import { fillGaps, isInGap, openGap } from './seen-batches.js';
import { clockFault, noteClock } from './wrong-clock.js';

/** Takes a patient's batches into their state, in the ways that batches really come: twice, late, or misdated. */
export class PatientUpdate {
  readonly counts = { Batches: 0, LateBatches: 0, DuplicateBatches: 0 };
  private readonly outbox: EventJob[];
  private heardAt?: number;
  private isChanged = false;
  private lateCheck?: LateCheck;

  constructor(
    private readonly patient: Patient,
    private readonly settings: Settings,
    private readonly state: PatientState,
    private readonly ingestState: IngestState,
  ) {
    this.outbox = [...patient.outbox];
  }

  /** The patient's record with any new events in its outbox, or nothing if the batches were all duplicates. */
  result(): Patient | undefined {
    if (!this.isChanged) return undefined;
    const { state, ingestState, heardAt, outbox } = this;
    ingestState.faulty = signalsOf(state.notices.filter(({ soundMs }) => Number.isNaN(soundMs)));
    const alarm = state.emergency && (state.emergency.priority === 'high' ? 'high' : 'medium');
    const next = {
      ...this.patient,
      state: encodeState(state),
      ingestState: encodeIngestState(ingestState),
      alarm,
      outbox,
      heardAt: heardAt ?? this.patient.heardAt,
    } as const;
    return heardAt === undefined ? next : endSilence(next, heardAt, 'Readings are arriving again.');
  }

  take(arrival: Arrival): void {
    const { seen } = this.ingestState;
    const samples = samplesOf(arrival.batch);
    const fault = clockFault(arrival);
    const isNew =
      samples.length > 0 && (fault ? this.takeMisdated(arrival, samples) : this.takeDated(arrival, samples));
    this.counts[isNew || samples.length === 0 ? 'Batches' : 'DuplicateBatches']++;
    if (!isNew) return;
    this.isChanged = true;
    if (arrival.receivedAt < seen.receivedAt) return;
    seen.receivedAt = arrival.receivedAt;
    this.post(noteClock(this.patient.id, this.ingestState, fault, arrival.receivedAt));
  }

  /** The batch is in quarantine, but the patient is still monitored: it is taken to have ended when it was received. */
  private takeMisdated({ receivedAt }: Arrival, samples: readonly Sample[]): boolean {
    const { seen } = this.ingestState;
    if (receivedAt <= seen.receivedAt) return false;
    const shift = receivedAt - samples[samples.length - 1].time;
    seen.lagMs = 0;
    for (const { time, values } of samples) {
      const sample = { time: time + shift, values };
      if (!(sample.time <= this.state.time)) this.takeInOrder(sample, receivedAt);
      else if (!this.isPaused(sample)) this.checkApart(sample, 'From a gateway whose clock is wrong:');
    }
    return true;
  }

  private takeDated(arrival: Arrival, samples: readonly Sample[]): boolean {
    const { state } = this;
    const { seen } = this.ingestState;
    const { receivedAt } = arrival;
    const [first, last] = [samples[0].time, samples[samples.length - 1].time];
    if (last < state.time && isRewound(seen, arrival)) {
      state.time = first - 1;
      seen.rewoundAt = receivedAt;
      seen.lagMs = Number.NaN;
    }
    const fresh = receivedAt < seen.rewoundAt ? -1 : samples.findIndex(({ time }) => !(time <= state.time));
    const wasLate = fresh !== 0 && this.takeLate(fresh < 0 ? samples : samples.slice(0, fresh), receivedAt);
    if (wasLate || fresh >= 0) noteOpening(seen, arrival);
    if (fresh < 0) return wasLate;

    if (!isNextBatch(seen, arrival)) openGap(seen, state.time || 0, first);
    noteInOrder(seen, arrival, receivedAt - last);
    for (let i = fresh; i < samples.length; i++) this.takeInOrder(samples[i], receivedAt);
    return true;
  }

  /** A pause is set by the cloud's clock, so the gateway's lag is allowed for. */
  private isPaused({ time }: Sample): boolean {
    return isPausedAt(this.patient, time + this.ingestState.seen.lagMs);
  }

  private takeInOrder(sample: Sample, receivedAt: number): void {
    if (this.isPaused(sample)) return;
    if (noteSample(this.ingestState.latest, sample))
      this.heardAt = Math.max(receivedAt, this.heardAt ?? this.patient.heardAt);
    const events = step(this.settings, this.state, sample);
    for (let i = 0; i < events.length; i++) this.post(events[i]);
  }

  /** Checks the samples that haven't been seen: those in a gap, and those from a second gateway's sensors. */
  private takeLate(samples: readonly Sample[], receivedAt: number): boolean {
    const { seen, latest } = this.ingestState;
    const isPlaced = receivedAt >= seen.rewoundAt;
    const unseen = samples.filter(
      (sample) => !this.isPaused(sample) && ((isPlaced && noteEarlier(latest, sample)) || isInGap(seen, sample.time)),
    );
    if (unseen.length === 0) return false;
    for (const sample of unseen) this.checkApart(sample, 'In readings that arrived late:');
    fillGaps(seen, samples[0].time, samples[samples.length - 1].time);
    this.counts.LateBatches++;
    return true;
  }

  private checkApart(sample: Sample, preface: string): void {
    this.lateCheck ??= new LateCheck(this.settings, this.state);
    this.post(this.lateCheck.check(sample, preface));
  }

  private post(event: WardEvent | undefined): void {
    if (event)
      this.outbox.push({
        type: 'event',
        event,
        chart: event.change === 'cleared' ? undefined : chartOf(this.ingestState.latest),
      });
  }
}

/** By time, unless the gateway's own numbers already run on one by one: its clock may have been set back among them. */
export function inOrder(arrivals: readonly Arrival[]): readonly Arrival[] {
  const isNumbered = arrivals.every(({ batch }, i) => i === 0 || batch.sequence === arrivals[i - 1].batch.sequence + 1);
  const when = (arrival: Arrival): number => (clockFault(arrival) ? arrival.receivedAt : arrival.batch.start);
  return isNumbered ? arrivals : arrivals.toSorted((a, b) => when(a) - when(b));
}
