import { initialState, step } from '../../alarms/step.js';
import { parseSettings } from '../../detect/settings.js';
import type { Sample } from '../../vitals/sample.js';
import type { DemoPatient } from '../demo-ward.js';
import { DAY_SECONDS } from './body.js';
import { personAtHome } from './person.js';

export const HOME_SETTINGS = { preset: 'home' } as const;

const DECLINE_DUE_MS = 20_000;
const LONGEST_HISTORY_SECONDS = 3 * DAY_SECONDS;
const REHEARSALS = 6;

/** Two people at home: one is on a walk at `now`, and the other's decline is about to be noticed. */
export function demoHomes(now: number): DemoPatient[] {
  return [
    {
      patientId: 'demo-walk',
      story: 'is at home, and set out on a brisk walk uphill eight minutes ago',
      samples: personAtHome({ seed: 1, start: now - 600_000, stepSeconds: 1, scenario: 'walk', atSeconds: 120 }),
    },
    {
      patientId: 'demo-decline',
      story: 'is at home, slowly falling ill, and is uploading the last days at a reading a minute',
      samples: declining(startFor(now + DECLINE_DUE_MS)),
    },
  ];
}

function declining(start: number, seconds?: number): Iterable<Sample> {
  return personAtHome({ seed: 2, start, seconds, stepSeconds: 60, scenario: 'infection' });
}

/**
 * When the history must start for its alarm to fall at `due`. The detector goes by the time of day, so moving the start
 * moves the alarm too. If that doesn't settle, the alarm falls earlier, and is told when the upload has caught up.
 */
function startFor(due: number): number {
  let historyMs = LONGEST_HISTORY_SECONDS * 1000;
  for (let round = 1; ; round++) {
    const neededMs = msUntilAlarm(due - historyMs);
    if (neededMs === historyMs || (round >= REHEARSALS && neededMs < historyMs)) return due - historyMs;
    historyMs = neededMs;
  }
}

function msUntilAlarm(start: number): number {
  const settings = parseSettings(HOME_SETTINGS);
  const state = initialState('rehearsal', settings);
  for (const sample of declining(start, LONGEST_HISTORY_SECONDS)) {
    step(settings, state, sample);
    if (state.emergency) return sample.time - start;
  }
  return LONGEST_HISTORY_SECONDS * 1000;
}
