import * as v from 'valibot';
import { AnswerError, CaregiverSchema } from '../notify/answer.js';
import { isRepeatOf, NoteSchema } from '../notify/findings.js';
import { hasEnded, type Patient } from '../patients/patient.js';
import { validated } from '../validated.js';
import { PatientIdSchema } from '../vitals/upload.js';
import { describeDuration } from '../vitals/wording.js';
import { patientView } from './patient.js';
import type { PatientView } from './patient-views.js';
import { alarmFacts, patientFacts } from './report/gather.js';
import { trendView } from './trend.js';
import type { Visit } from './visit.js';
import { directoryPage, PAGE_PATIENTS, wardView } from './ward.js';

const HOUR_MS = 3_600_000;
/** A longer pause is an administrator's to give. */
const LONGEST_PAUSE_MINUTES = 12 * 60;

const IdsSchema = v.pipe(v.array(PatientIdSchema), v.maxLength(PAGE_PATIENTS));
const PlaceSchema = v.optional(v.pipe(v.string(), v.regex(/^past#[\w:.#-]{1,80}$/, 'must be the "next" of a reply')));
const ResumeSchema = v.strictObject({ name: CaregiverSchema });
const PauseSchema = v.strictObject({
  name: CaregiverSchema,
  minutes: v.pipe(v.number(), v.minValue(1), v.maxValue(LONGEST_PAUSE_MINUTES)),
});

function afterOf({ request }: Visit): string | undefined {
  return validated(v.optional(PatientIdSchema), request.query.after, 'after');
}

/** A route that does something to a patient, says so in their notes, and gives their view afterwards. */
function acting(
  act: (visit: Visit, patient: Patient) => Promise<{ patient: Patient; name: string; text: string }>,
): (visit: Visit) => Promise<PatientView> {
  return async (visit) => {
    const { parts, now } = visit;
    const before = await visit.patient();
    const { patient, name, text } = await act(visit, before);
    visit.changed(before, patient);
    const [last] = await parts.logs.latest(patient.id, 'note', 1);
    if (!isRepeatOf(last, { name, text }, now))
      await parts.logs.add(patient.id, { what: 'note', at: now, by: name, text });
    return patientView(parts, patient, parts.now());
  };
}

function checkMonitored(patient: Patient): void {
  if (hasEnded(patient)) throw new AnswerError('Monitoring of this patient has ended.');
}

/** What a team's page uses beside the episodes' routes. */
export const TEAM_ROUTES = {
  'GET /api/ward': async (visit: Visit): Promise<object> => {
    const { team, parts, now, caller } = visit;
    const ids = visit.request.query.ids?.split(',').filter(Boolean);
    const which = ids ? validated(IdsSchema, ids, 'ids') : afterOf(visit);
    const view = await wardView(parts, team, which, now, visit.request.query.history !== '0');
    return { ...view, linkExpiresAt: caller.expiresAt, session: caller.session };
  },
  'GET /api/patients': (visit: Visit): Promise<object> =>
    directoryPage(visit.parts, visit.team, afterOf(visit), visit.now),
  'GET /api/patient': async (visit: Visit): Promise<object> =>
    patientView(visit.parts, await visit.patient(), visit.now),
  'GET /api/patient/trend': async (visit: Visit): Promise<object> => {
    const { team, parts, now } = visit;
    const patient = await visit.patient();
    const episodes = (from: number): Promise<string[]> => parts.lists.episodesOf(patient.id, team, from);
    return trendView(visit, patient, visit.period(HOUR_MS), { bounds: { from: 0, to: now }, team, episodes });
  },
  'POST /api/patient/pause': acting(async (visit, patient) => {
    const { name, minutes } = visit.signedBody(PauseSchema);
    checkMonitored(patient);
    // Ignored readings could neither worsen nor end it.
    if (patient.alarm) throw new AnswerError('Monitoring cannot be paused while an alarm is open.');
    const forMs = Math.round(minutes * 60_000);
    const paused = await visit.parts.roster.pause(patient.id, visit.now + forMs);
    return { patient: paused, name, text: `Paused monitoring for ${describeDuration(forMs)}.` };
  }),
  'POST /api/patient/resume': acting(async (visit, patient) => {
    const { name } = visit.signedBody(ResumeSchema);
    checkMonitored(patient);
    return { patient: await visit.parts.roster.resume(patient.id), name, text: 'Resumed monitoring.' };
  }),
  'POST /api/patient/note': acting(async (visit, patient) => ({ patient, ...visit.signedBody(NoteSchema) })),
  'GET /api/report/alarms': (visit: Visit): Promise<object> => {
    const { team, parts, now, request } = visit;
    return alarmFacts(
      parts,
      team,
      visit.period(12 * HOUR_MS),
      now,
      validated(PlaceSchema, request.query.after, 'after'),
    );
  },
  'GET /api/report/patients': (visit: Visit): Promise<object> =>
    patientFacts(visit.parts, visit.team, visit.period(12 * HOUR_MS), visit.now, afterOf(visit)),
};
