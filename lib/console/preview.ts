import type { WardEvent } from '../alarms/event.js';
import { Replay } from '../alarms/replay.js';
import type { PresetName } from '../detect/presets.js';
import { DAY_MS } from '../history/day-file.js';
import { isExcusedBy } from '../ingest/latest-readings.js';
import { patientChanges } from '../patients/changes.js';
import type { Patient } from '../patients/patient.js';
import type { Profile } from '../patients/profile.js';
import type { Sample } from '../vitals/sample.js';
import type { Preview } from './care-views.js';
import type { ConsoleParts } from './parts.js';
import { pausesOf } from './pauses.js';

/** How long the detector runs first, to learn the patient's baselines. At home it judges a day against the week before. */
const WARM_UP_MS: Record<PresetName, number> = { hospital: 2 * 3_600_000, home: 7 * DAY_MS };
/** A reading speaks for the time up to the next, but no longer than this. */
const LONGEST_COVER_MS = 600_000;

export async function previewOf(
  { history, logs, settings }: ConsoleParts,
  patient: Patient,
  profile: Profile,
  now: number,
): Promise<Preview> {
  settings.check(profile);
  const from = now - DAY_MS;
  const pauses = await pausesOf(logs, patient);
  const isMonitored = (sample: Sample): boolean => !pauses.some((pause) => isExcusedBy(pause, sample));
  const both = [patient.profile, profile].map((each) => settings.of(each));
  const runs = both.map((each) => ({ replay: new Replay(patient.id, each), events: [] as WardEvent[] }));
  const warmUpMs = Math.max(...both.map(({ preset }) => WARM_UP_MS[preset]));
  let [coveredMs, latest] = [0, Number.POSITIVE_INFINITY];
  const cover = (time: number): void => {
    coveredMs += Math.max(0, Math.min(time, latest + LONGEST_COVER_MS) - Math.max(latest, from));
    latest = time;
  };
  for await (const day of history.samples(patient, { from: from - warmUpMs, to: now })) {
    const samples = day.filter(isMonitored);
    for (const { time } of samples) cover(time);
    for (const { replay, events } of runs) events.push(...replay.feed(samples));
  }
  cover(now);
  const [without, withIt] = runs.map(({ events }) => alarmsSince(from, events));
  return { changes: patientChanges(settings, patient, { ...patient, profile }, now), coveredMs, without, with: withIt };
}

/** The openings and worse turns of the emergencies that were open at any time since `from`. */
function alarmsSince(from: number, events: readonly WardEvent[]): WardEvent[] {
  const over = events.flatMap(({ change, time, episodeId }) =>
    change === 'cleared' && Date.parse(time) < from ? episodeId : [],
  );
  return events.filter(
    ({ kind, change, episodeId }) => kind === 'emergency' && change !== 'cleared' && !over.includes(episodeId),
  );
}
