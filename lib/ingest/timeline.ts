import { isGoingOn } from '../alarms/emergency.js';
import type { WardEvent } from '../alarms/event.js';
import { LateCheck } from '../alarms/late-check.js';
import { decodeState, encodeState } from '../alarms/state-layout.js';
import { type PatientState, rewind, step } from '../alarms/step.js';
import type { Settings } from '../detect/settings.js';
import type { Sample } from '../vitals/sample.js';
import { AT } from '../vitals/signals.js';
import { spacingOf } from './gateway-clock.js';
import type { IngestState } from './ingest-state.js';
import type { KnownGateway } from './known-gateway.js';
import { isLost, noteAside, noteSample } from './latest-readings.js';

/** How long one stream's samples wait for another's, and how many may. */
const LONGEST_WAIT_MS = 150_000;
const MAX_WAITING = 400;
/** A reading that is taken now and then speaks for the present for this long. */
const SPOT_HOLDS_MS = 600_000;

/**
 * Merges a patient's gateways into the one series of samples that their detector sees. Streams move time on, and wait
 * for each other. A reading that is taken now and then joins in wherever the streams have got to. All times are true.
 */
export class Timeline {
  /** Whether a sample's zeros were a danger, as an arrest's are. */
  hasShownDanger = false;
  private lateCheck?: LateCheck;

  constructor(
    private readonly settings: Settings,
    private readonly state: PatientState,
    private readonly ingest: IngestState,
    private readonly post: (event: WardEvent) => void,
  ) {}

  /** Takes the samples that a gateway has just sent, in order. */
  add(gateway: KnownGateway, samples: readonly Sample[]): void {
    const { state, ingest } = this;
    const others = (withinMs: number): KnownGateway[] =>
      ingest.gateways.filter(
        (other) => other !== gateway && other.isStream && gateway.receivedAt - other.receivedAt < withinMs,
      );
    const streams = others(LONGEST_WAIT_MS);
    if (gateway.isStream && streams.length > 0) {
      this.merge(samples, Math.min(...[gateway, ...streams].map(({ lastTime, shiftMs }) => lastTime + shiftMs)));
      return;
    }
    if (streams.length === 0 && ingest.waiting.length > 0) this.release(Number.POSITIVE_INFINITY);
    if (gateway.isStream) {
      // Time moved on without it, as when a cuff was read while it was offline.
      if (samples[0].time <= state.time) rewind(state, samples[0].time - (spacingOf(samples) ?? 1));
      for (const sample of samples) this.advance(sample);
      return;
    }
    const canMoveOn = others(SPOT_HOLDS_MS).length === 0 || Number.isNaN(state.time);
    for (const sample of samples) {
      if (canMoveOn && !(sample.time <= state.time)) this.advance(sample);
      else if (sample.time > state.time - SPOT_HOLDS_MS) this.joinIn(sample);
      else this.checkApart(sample);
    }
  }

  /** Looks for danger in a sample whose time has gone by. */
  checkApart(sample: Sample): void {
    noteAside(this.ingest.latest, sample);
    this.lateCheck ??= new LateCheck(this.settings, this.state);
    const event = this.lateCheck.check(sample, 'In readings that arrived late:');
    if (event) this.post(event);
  }

  /** No alarm waits for another gateway: if the waiting samples raise one, with that gateway's readings held, they go now. */
  hurry(): void {
    const { waiting, latest } = this.ingest;
    if (waiting.length === 0) return;
    const isOwn = (at: number): boolean => waiting.some(({ values }) => !Number.isNaN(values[at]));
    const held = latest.values.map((value, at) =>
      isOwn(at) || isLost(latest, at) || !(latest.intervals[at] * 1000 < LONGEST_WAIT_MS) ? Number.NaN : value,
    );
    const whole = waiting.map((sample) => overlaid(sample, held));
    const trial = decodeState(this.state.patientId, encodeState(this.state));
    const isAlarm = ({ kind, change, signals }: WardEvent): boolean =>
      kind === 'emergency' && change !== 'cleared' && signals.some((name) => isOwn(AT[name]));
    const last = whole.map((sample) => step(this.settings, trial, sample).some(isAlarm)).lastIndexOf(true);
    for (const [i, sample] of waiting.splice(0, last + 1).entries()) {
      noteSample(latest, sample);
      this.judge(whole[i]);
    }
  }

  private merge(samples: readonly Sample[], until: number): void {
    const { state, ingest } = this;
    const byTime = new Map(ingest.waiting.map((sample) => [sample.time, sample]));
    for (const sample of samples) {
      if (sample.time <= state.time) this.checkApart(sample);
      else byTime.set(sample.time, overlaid(sample, byTime.get(sample.time)?.values ?? sample.values));
    }
    ingest.waiting = [...byTime.values()].sort((a, b) => a.time - b.time);
    const newest = ingest.waiting.at(-1)?.time ?? until;
    this.release(Math.max(until, newest - LONGEST_WAIT_MS, ingest.waiting.at(-MAX_WAITING - 1)?.time ?? until));
  }

  private release(until: number): void {
    const { waiting } = this.ingest;
    while (waiting.length > 0 && waiting[0].time <= until) {
      const [sample] = waiting.splice(0, 1);
      // A reading that joined in may have taken its millisecond.
      this.advance({ ...sample, time: Math.max(sample.time, this.state.time + 1 || 0) });
    }
  }

  private advance(sample: Sample): void {
    noteSample(this.ingest.latest, sample);
    this.judge(sample);
  }

  private joinIn(sample: Sample): void {
    noteAside(this.ingest.latest, sample);
    this.judge({ ...sample, time: this.state.time + 1 }, new Date(sample.time).toISOString());
  }

  private judge(sample: Sample, trueTime?: string): void {
    const events = step(this.settings, this.state, sample);
    for (let i = 0; i < events.length; i++) this.post(trueTime ? { ...events[i], time: trueTime } : events[i]);
    if (this.state.emergency) this.hasShownDanger ||= sample.values.includes(0) && isGoingOn(this.state.emergency);
  }
}

/** The sample, with `under` wherever it has no reading. */
function overlaid({ time, values }: Sample, under: readonly number[]): Sample {
  return { time, values: values.map((value, at) => (Number.isNaN(value) ? under[at] : value)) };
}
