import type { Sample } from '../vitals/sample.js';
import type { KitName } from './kits.js';
import type { ScenarioEvent } from './lay-over.js';
import { simulatePatient } from './patient.js';

export interface DemoPatient {
  readonly patientId: string;
  readonly story: string;
  /** Endless, from far enough back for the detector to know the patient. */
  readonly samples: Iterable<Sample>;
}

/** Long enough for a detector to learn each patient's baseline. */
const BACKLOG_SECONDS = 600;

const BEDS: readonly { kit: KitName; story: string; events?: ScenarioEvent[] }[] = [
  { kit: 'ward', story: 'is resting on the ward' },
  {
    kit: 'icu',
    story: 'is about to go into a very fast heart rhythm, for three minutes',
    events: [{ scenario: 'tachyarrhythmia', atSeconds: BACKLOG_SECONDS + 5, forSeconds: 180 }],
  },
  { kit: 'icu', story: 'is stable in intensive care' },
  {
    kit: 'ward',
    story: 'is well, but the oximeter slipped off nearly three minutes ago',
    events: [{ scenario: 'oximeter-off', atSeconds: BACKLOG_SECONDS - 170, forSeconds: 480 }],
  },
  { kit: 'home', story: 'is resting, with only an oximeter' },
];

/** A small ward in which an emergency and a failed sensor both show within a minute of `now`. */
export function demoWard(now: number): DemoPatient[] {
  return BEDS.map(({ kit, story, events }, at) => ({
    patientId: `bed-${at + 1}`,
    story,
    samples: simulatePatient({ seed: at + 1, kit, start: now - BACKLOG_SECONDS * 1000, events }),
  }));
}
