import type { Concern } from '../detect/detector.js';
import type { Settings } from '../detect/settings.js';
import type { Sample } from '../vitals/sample.js';
import { isGoingOn, raiseConcerns } from './emergency.js';
import type { WardEvent } from './event.js';
import { initialState, type PatientState, step } from './step.js';

/** One batch is too short for the usual delays, so a `high` danger need last only this long in it. */
const LONGEST_DELAY_SECONDS = 10;
/** A limit that is allowed longer than this is about lasting, and the batches around the late one will show it. */
const URGENT_SECONDS = 120;

/**
 * Looks for danger in samples that can't take their place in the patient's timeline. They go through a detector of
 * their own, and what it finds joins the patient's emergency, unless that already holds it.
 */
export class LateCheck {
  private readonly settings: Settings;
  /** Its own detector's state. Given back, it carries on through a backlog that takes several invocations. */
  scratch: PatientState;

  constructor(
    settings: Settings,
    private readonly state: PatientState,
    scratch?: PatientState,
  ) {
    this.settings = hurried(settings);
    this.scratch = scratch ?? initialState(state.patientId, this.settings);
  }

  /** `preface` begins the reason, and says where the sample came from. */
  check(sample: Sample, preface: string): WardEvent | undefined {
    if (sample.time <= this.scratch.time) this.scratch = initialState(this.state.patientId, this.settings);
    const prefaced = (concern: Concern): Concern => ({ ...concern, explain: () => `${preface} ${concern.explain()}` });
    const wasGoingOn = isGoingOn(this.state.emergency);
    let event: WardEvent | undefined;
    step(this.settings, this.scratch, sample, (_, { concerns }) => {
      event = raiseConcerns(this.state, concerns.map(prefaced), sample.time);
    });
    // It says nothing of the present.
    if (!wasGoingOn) for (const open of this.state.emergency?.concerns ?? []) open.isDue = false;
    return event;
  }
}

function hurried(settings: Settings): Settings {
  const capped = (seconds: number | null): number | null =>
    seconds === null ? null : Math.min(seconds, LONGEST_DELAY_SECONDS);
  const limits = Object.entries(settings.limits).map(([name, row]) => [
    name,
    row.priority === 'high' && (row.confirmed ?? 0) <= URGENT_SECONDS
      ? { ...row, alone: capped(row.alone), confirmed: capped(row.confirmed) }
      : row,
  ]);
  return { ...settings, detector: 'corroborated', limits: Object.fromEntries(limits) as Settings['limits'] };
}
