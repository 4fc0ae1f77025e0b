import { callForHelp } from '../alarms/call-for-help.js';
import type { WardEvent } from '../alarms/event.js';
import type { PatientState } from '../alarms/step.js';
import { withBatteryLevel } from '../patients/batteries.js';
import { withOwnPause, withOwnPauseEnded } from '../patients/own-pause.js';
import { hasEnded, type Patient, withLogged } from '../patients/patient.js';
import { remarkJob } from '../patients/situation.js';
import type { Memo } from '../vitals/memo.js';

/** What a memo changes of the patient's record, and the event that it raises, if any. `time` is its true time. */
export function takeMemo(
  patient: Patient,
  state: PatientState,
  memo: Exclude<Memo, { memo: 'stored' }>,
  time: number,
  receivedAt: number,
): { patient: Patient; event?: WardEvent } {
  const { emergency } = state;
  switch (memo.memo) {
    case 'help':
      // Dated by its arrival, so that no wrong clock makes it old news. No pause holds it back.
      return { patient, event: callForHelp(state, receivedAt, receivedAt - time) };
    case 'fine':
    case 'no-answer': {
      const remarks = emergency ? [remarkJob(patient.id, emergency, { what: memo.memo, at: time })] : [];
      return { patient: { ...patient, outbox: [...patient.outbox, ...remarks] } };
    }
    case 'pause':
      return { patient: emergency ? patient : withOwnPause(patient, time, memo.minutes) };
    case 'resume':
      return { patient: withOwnPauseEnded(patient, time) };
    case 'battery': {
      if (hasEnded(patient)) return { patient };
      const { of, percent } = memo;
      return {
        patient: withLogged(withBatteryLevel(patient, of, percent, time), { what: 'battery', at: time, of, percent }),
      };
    }
  }
}
