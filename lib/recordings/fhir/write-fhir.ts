import { createHash } from 'node:crypto';
import type { EventKind, Priority, WardEvent } from '../../alarms/event.js';
import { SIGNALS, type SignalName } from '../../vitals/signals.js';
import { LOINC, MDC } from './observation.js';

const OWN = 'urn:wardline';
const KINDS: Record<EventKind, string> = {
  emergency: 'Emergency',
  'sensor-fault': 'Sensor fault',
  'no-data': 'No data',
};
/** From the least severe to the most. */
const SEVERITIES: Record<Priority, string> = { low: 'low', medium: 'moderate', high: 'high' };

/**
 * One R4 collection Bundle, with a DetectedIssue for each episode. Each episode's events must be in order.
 * `isDated` says whether a patient's times are real, since a made-up date must not enter a record.
 */
export function episodeBundle(events: Iterable<WardEvent>, isDated: (patientId: string) => boolean): object {
  const episodes: WardEvent[][] = [];
  const latest = new Map<string, { events: WardEvent[]; count: number }>();
  const ids: string[] = [];
  for (const event of events) {
    const known = latest.get(event.episodeId);
    if (known && event.change !== 'opened') {
      known.events.push(event);
      continue;
    }
    // Two files of the same name can give the same episode id.
    const episode = { events: [event], count: (known?.count ?? 0) + 1 };
    latest.set(event.episodeId, episode);
    episodes.push(episode.events);
    ids.push(uuidOf(`${episode.count} ${event.episodeId}`));
  }
  const entry = episodes.map((episode, at) => ({
    fullUrl: `urn:uuid:${ids[at]}`,
    resource: issueOf(ids[at], episode, isDated(episode[0].patientId)),
  }));
  // FHIR forbids an empty array.
  return { resourceType: 'Bundle', type: 'collection', entry: entry.length > 0 ? entry : undefined };
}

function issueOf(id: string, events: readonly WardEvent[], isDated: boolean): object {
  const [{ episodeId, patientId, kind, time, offsetSeconds }] = events;
  const end = events.find(({ change }) => change === 'cleared');
  const signals = [...new Set(events.flatMap((event) => event.signals))];
  const extension = Object.entries({ start: offsetSeconds, end: end?.offsetSeconds })
    .filter(([, seconds]) => seconds !== undefined)
    .map(([side, valueDecimal]) => ({ url: `${OWN}:${side}-offset-seconds`, valueDecimal }));
  return {
    resourceType: 'DetectedIssue',
    id,
    extension: extension.length > 0 ? extension : undefined,
    identifier: [{ system: `${OWN}:episode`, value: fhirString(episodeId) }],
    status: end ? 'final' : 'preliminary',
    code: { coding: [{ system: `${OWN}:episode-kind`, code: kind, display: KINDS[kind] }], text: KINDS[kind] },
    severity: Object.entries(SEVERITIES).findLast(([name]) => events.some(({ priority }) => priority === name))?.[1],
    patient: { type: 'Patient', identifier: { system: `${OWN}:patient`, value: fhirString(patientId) } },
    identifiedPeriod: isDated ? { start: time, end: end?.time } : undefined,
    author: { type: 'Device', display: 'Wardline' },
    evidence: signals.length > 0 ? [{ code: signals.map(conceptOf) }] : undefined,
    detail: fhirString(events.map(({ change, reason }) => `${change}: ${reason}`).join('\n')),
  };
}

function conceptOf(signal: SignalName): object {
  const { loinc, mdc, label } = SIGNALS[signal];
  return {
    coding: [
      { system: LOINC, code: loinc[0] },
      ...mdc.slice(0, 1).map((code) => ({ system: MDC, code: String(code) })),
    ],
    text: label,
  };
}

/** A FHIR string holds no control characters and no unusual spaces, and isn't blank. */
function fhirString(text: string): string {
  return text.replace(/(?!\n)[\s\p{Cc}]/gu, ' ').trim() || '_';
}

/** A version 8 UUID from a hash, so that replaying again gives the same ids. */
function uuidOf(text: string): string {
  const hex = createHash('sha256').update(text).digest('hex');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}
