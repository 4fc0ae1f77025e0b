import { countAsGone } from '../alarms/concerns.js';
import { isGoingOn } from '../alarms/emergency.js';
import type { WardEvent } from '../alarms/event.js';
import { LateCheck } from '../alarms/late-check.js';
import { decodeState, encodeState } from '../alarms/state-layout.js';
import { goBack, type Observer, type PatientState, setClockBack, step } from '../alarms/step.js';
import type { Concern } from '../detect/detector.js';
import type { Settings } from '../detect/settings.js';
import type { Sample } from '../vitals/sample.js';
import { EMPTY, has, membersOf, only, type SignalSet, without } from '../vitals/signal-set.js';
import { AT } from '../vitals/signals.js';
import { spacingOf } from './gateway-clock.js';
import type { IngestState } from './ingest-state.js';
import type { KnownGateway } from './known-gateway.js';
import { CONTINUOUS, isLost, newerThan, noteAside, noteSample } from './latest-readings.js';

/** How long one stream's samples wait for another's, and how many may. */
const LONGEST_WAIT_MS = 150_000;
const MAX_WAITING = 400;
const LATE_KEPT_MS = 60_000;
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

  /** Takes the samples that a gateway has just sent, in order. `sentUntil` is where its earlier ones were put. */
  add(gateway: KnownGateway, samples: readonly Sample[], sentUntil: number): void {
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
      const before = samples[0].time - (spacingOf(samples) ?? 1);
      // The detector keeps only durations, so it can go back: over its own clock's error, or to before a hub moved time on.
      if (samples[0].time <= sentUntil) setClockBack(state, before);
      else if (samples[0].time <= state.time) goBack(state, before);
      const newer = newerThan(ingest.latest, Math.max(samples[0].time, sentUntil));
      for (const sample of samples) {
        if (newer === EMPTY) this.advance(sample);
        else this.advanceBehind(sample, sentUntil);
      }
      return;
    }
    const canMoveOn = others(SPOT_HOLDS_MS).length === 0 || Number.isNaN(state.time);
    // A reading from a device's memory may raise an alarm, but mustn't pass for what came after it.
    const isNews = ({ time, values }: Sample): boolean =>
      membersOf(without(newerThan(ingest.latest, time), only(AT.pulse))).every((at) => Number.isNaN(values[at]));
    for (const sample of samples) {
      if (canMoveOn && !(sample.time <= state.time)) this.advance(sample);
      else if (sample.time > state.time - SPOT_HOLDS_MS && isNews(sample)) this.joinIn(sample);
      else this.checkApart(sample);
    }
  }

  /** Looks for danger in a sample whose time has gone by. */
  checkApart(sample: Sample): void {
    noteAside(this.ingest.latest, sample);
    const { late } = this.ingest;
    this.lateCheck ??= new LateCheck(
      this.settings,
      this.state,
      late && decodeState(this.state.patientId, Uint8Array.from(late.state)),
    );
    const event = this.lateCheck.check(sample, 'In readings that arrived late:');
    if (event) this.post(event);
  }

  /** Ends an update, at the time when its last batch was received. */
  finish(now: number): void {
    const { ingest, lateCheck } = this;
    this.hurry();
    if (lateCheck) ingest.late = { state: [...encodeState(lateCheck.scratch)], usedAt: now };
    else if (ingest.late && now - ingest.late.usedAt > LATE_KEPT_MS) ingest.late = undefined;
  }

  /** No alarm waits for another gateway: if the waiting samples raise one, with that gateway's readings held, they go now. */
  private hurry(): void {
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

  /** For a backlog that another gateway has overtaken. That one's later readings stay on the page, and a cuff's in the detector. */
  private advanceBehind(sample: Sample, sentUntil: number): void {
    const { latest } = this.ingest;
    const newer = newerThan(latest, Math.max(sample.time, sentUntil));
    const occasional = without(newer, CONTINUOUS);
    noteSample(latest, blanked(sample, newer));
    if (membersOf(occasional).some((at) => sample.values[at] > 0)) this.checkApart(sample);
    this.judge(blanked(sample, occasional));
  }

  private joinIn(sample: Sample): void {
    // While the streams stand still, so does the detector's time, however far apart the readings that join in.
    const isStalled = membersOf(newerThan(this.ingest.latest, this.state.time)).some((at) => sample.values[at] > 0);
    const quiet = isStalled ? this.state.emergency?.concerns.filter(({ wasQuiet }) => wasQuiet) : undefined;
    noteAside(this.ingest.latest, sample);
    const shown: number[] = [];
    const isOwn = ({ signals }: Concern): boolean => membersOf(signals).some((at) => !Number.isNaN(sample.values[at]));
    const observe: Observer = (_, { concerns }) => shown.push(...concerns.filter(isOwn).map(({ key }) => key));
    for (const event of step(this.settings, this.state, { ...sample, time: this.state.time + 1 }, observe))
      this.post({ ...event, time: new Date(sample.time).toISOString() });
    for (const open of quiet ?? []) if (open.wasQuiet) countAsGone(open);
    // The streams' samples from before the reading are still to come, and mustn't end what it shows.
    for (const open of this.state.emergency?.concerns ?? [])
      if (shown.includes(open.key)) open.shownAt = Math.max(open.shownAt, sample.time);
  }

  private judge(sample: Sample): void {
    const events = step(this.settings, this.state, sample);
    for (let i = 0; i < events.length; i++) this.post(events[i]);
    if (this.state.emergency) this.hasShownDanger ||= sample.values.includes(0) && isGoingOn(this.state.emergency);
  }
}

function blanked({ time, values }: Sample, signals: SignalSet): Sample {
  return { time, values: values.map((value, at) => (has(signals, at) ? Number.NaN : value)) };
}

/** The sample, with `under` wherever it has no reading. */
function overlaid({ time, values }: Sample, under: readonly number[]): Sample {
  return { time, values: values.map((value, at) => (Number.isNaN(value) ? under[at] : value)) };
}
