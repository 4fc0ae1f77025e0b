import { crc32 } from 'node:zlib';
import * as v from 'valibot';
import { DANGERS, LIMIT_NAMES, LIMITS } from '../detect/corroborated/limits.js';
import { MEASURES } from '../detect/corroborated/measures.js';
import { PRESET_NAMES } from '../detect/presets.js';
import { AnswerError } from '../notify/answer.js';
import { hasEnded, labelOf, newPatient, type Patient, teamsOf } from '../patients/patient.js';
import { type Profile, ProfileSchema } from '../patients/profile.js';
import { ValidationError } from '../validated.js';
import { SIGNALS } from '../vitals/signals.js';
import { PatientIdSchema } from '../vitals/upload.js';
import type { CareView } from './care-views.js';
import { LimitsEditSchema, usualLimits, withLimits } from './limit-edits.js';
import { sharingLabels } from './members.js';
import { previewOf } from './preview.js';
import type { Visit } from './visit.js';

const { label, name, teams } = ProfileSchema.entries;
const ProfileEditSchema = v.strictObject({
  seen: v.string(),
  label,
  name,
  teams: v.pipe(teams.wrapped, v.minLength(1, 'must name a team')),
});
const AdmissionSchema = v.strictObject({
  id: PatientIdSchema,
  label,
  name,
  preset: v.optional(v.picklist(PRESET_NAMES)),
});

function tagOf(profile: Profile): string {
  return crc32(JSON.stringify(profile)).toString(36);
}

function careView({ parts: { settings }, now }: Visit, patient: Patient): CareView {
  const { id, profile, alarm } = patient;
  const [{ preset, limits }, usual] = [settings.of(profile), usualLimits(settings, profile)];
  return {
    now,
    patientId: id,
    label: profile.label,
    name: profile.name,
    teams: teamsOf(patient),
    isEnded: hasEnded(patient),
    hasAlarm: alarm !== undefined,
    preset,
    limits: LIMIT_NAMES.map((name) => {
      const [{ danger }, { limit: value, priority }] = [LIMITS[name], limits[name]];
      const { measure, side } = DANGERS[danger];
      return {
        name,
        danger,
        side,
        unit: SIGNALS[MEASURES[measure].signals[0]].unit,
        value,
        usual: usual[name].limit,
        priority,
      };
    }),
    seen: tagOf(profile),
  };
}

function asSeen(profile: Profile, seen: string): Profile {
  if (tagOf(profile) !== seen)
    throw new AnswerError('Someone has changed this patient meanwhile. Look again before you save.');
  return profile;
}

async function save(
  visit: Visit,
  patient: Patient,
  seen: string,
  edit: (profile: Profile) => Profile,
): Promise<CareView> {
  const saved = await visit.parts.roster.set(patient.id, (profile) => edit(asSeen(profile, seen)));
  return careView(visit, visit.changed(patient, saved));
}

async function checkLabel({ parts }: Visit, patient: Patient): Promise<void> {
  for (const team of teamsOf(patient)) {
    const shared = await sharingLabels(parts, team, new Map([[patient.id, patient]]));
    if (shared?.some((twins) => twins.includes(patient)))
      throw new AnswerError(`Another patient of team ${team} has the label "${labelOf(patient)}".`);
  }
}

/** An id that a discharged patient has is refused, since a newcomer would get their name, limits and phone. */
async function admit(visit: Visit): Promise<CareView> {
  const { team, parts, now } = visit;
  const { id, preset, ...words } = visit.body(AdmissionSchema);
  const profile = { ...words, teams: [team], settings: preset && { preset } };
  await checkLabel(visit, { ...newPatient(id, now), profile });
  return careView(visit, visit.changed(undefined, await parts.roster.admit(id, profile)));
}

export const CLINICIAN_ROUTES = {
  'GET /api/care': async (visit: Visit): Promise<object> => careView(visit, await visit.patient()),
  'POST /api/care/preview': async (visit: Visit): Promise<object> => {
    const { parts, now } = visit;
    const [patient, edit] = [await visit.patient(), visit.body(LimitsEditSchema)];
    return previewOf(parts, patient, withLimits(parts.settings, asSeen(patient.profile, edit.seen), edit), now);
  },
  'POST /api/care/limits': async (visit: Visit): Promise<object> => {
    const [patient, edit] = [await visit.patient(), visit.body(LimitsEditSchema)];
    return save(visit, patient, edit.seen, (profile) => withLimits(visit.parts.settings, profile, edit));
  },
  'POST /api/care/profile': async (visit: Visit): Promise<object> => {
    const [patient, { seen, ...edit }] = [await visit.patient(), visit.body(ProfileEditSchema)];
    for (const team of edit.teams)
      if (!(await visit.parts.isTeam(team))) throw new ValidationError(`There is no team ${team}.`);
    await checkLabel(visit, { ...patient, profile: edit });
    return save(visit, patient, seen, ({ settings }) => ({ ...edit, settings }));
  },
  'POST /api/care/admit': admit,
  'POST /api/care/readmit': async (visit: Visit): Promise<object> => {
    const patient = await visit.patient();
    if (!hasEnded(patient)) return careView(visit, patient);
    await checkLabel(visit, { ...patient, pause: undefined });
    return careView(visit, visit.changed(patient, await visit.parts.roster.resume(patient.id)));
  },
  'POST /api/care/discharge': async (visit: Visit): Promise<object> => {
    const patient = await visit.patient();
    if (patient.alarm && !visit.body(v.strictObject({ closesAlarm: v.optional(v.boolean()) })).closesAlarm)
      throw new AnswerError('An alarm is open, which this would close. Look at it first.');
    return careView(visit, visit.changed(patient, await visit.parts.roster.end(patient.id)));
  },
  'POST /api/care/enrol': async (visit: Visit): Promise<object> => {
    const invitation = await visit.parts.invitePhone((await visit.patient()).id);
    visit.deed.subject = invitation.name;
    return invitation;
  },
};
