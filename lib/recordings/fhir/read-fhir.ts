import * as v from 'valibot';
import type { Sample } from '../../vitals/sample.js';
import type { Bytes } from '../bytes.js';
import { namedError, quoted, type Recording, RecordingError, type RecordingOptions } from '../recording.js';
import { Warnings } from '../warnings.js';
import { signalOf } from './codes.js';
import { documentsIn, type JsonDocument } from './documents.js';
import { OBSERVATION, type Observation } from './observation.js';
import { type Complain, readingsIn } from './readings.js';
import { contentsOf } from './resources.js';
import { OneSubject } from './subject.js';
import { momentOf } from './time.js';
import { Timeline } from './timeline.js';

const CHUNK_SAMPLES = 4096;
const MAX_LISTED = 20;
const WITHDRAWN = new Set(['entered-in-error', 'cancelled']);

/** Reads the vital signs in FHIR R4 JSON, in UTF-8. `name` stands for the source in messages. */
export async function readFhir(name: string, source: Bytes, options: RecordingOptions): Promise<Recording> {
  try {
    if (options.stepMs !== undefined) throw new RecordingError("--step doesn't apply to FHIR, which has no rows.");
    const reader = new Reader(new Map(options.map), new Warnings(name, options));
    for await (const document of documentsIn(source)) reader.read(document);
    return { isDated: true, chunks: chunksOf(reader.finish()) };
  } catch (cause) {
    throw namedError(name, cause);
  }
}

async function* chunksOf(samples: readonly Sample[]): AsyncGenerator<Sample[]> {
  for (let at = 0; at < samples.length; at += CHUNK_SAMPLES) yield samples.slice(at, at + CHUNK_SAMPLES);
}

class Reader {
  private readonly timeline = new Timeline();
  private readonly subject = new OneSubject();
  private readonly used = new Set<string>();
  private readonly ignored = new Set<string>();
  private readonly skipped = new Map<string, number>();
  private hasResources = false;

  constructor(
    private readonly mapped: ReadonlyMap<string, string>,
    private readonly warnings: Warnings,
  ) {}

  read({ value, line }: JsonDocument): void {
    const { resources, addresses, hasNextPage } = contentsOf(value);
    if (hasNextPage)
      this.warnings.count('Bundles had a next page', 'a Bundle links to a next page, which is not fetched.');
    if (resources.length === 0) this.skip('JSON objects without a resource');
    for (const resource of resources) {
      this.hasResources = true;
      if (resource.resourceType !== 'Observation') {
        this.skip(this.skipped.size < MAX_LISTED ? `resources of type ${quoted(resource.resourceType)}` : 'others');
        continue;
      }
      const place = typeof resource.id === 'string' ? `Observation ${quoted(resource.id)}` : `from line ${line}`;
      const complain: Complain = (kind, message) => this.warnings.count(kind, `${place}: ${message}`);
      const { success, output, issues } = v.safeParse(OBSERVATION, resource, { abortEarly: true });
      if (success) this.take(output, addresses, complain);
      else complain('Observations were malformed', `skipped, since its ${v.getDotPath(issues[0])} isn't valid.`);
    }
  }

  finish(): Sample[] {
    const { samples, spreadCount } = this.timeline.finish();
    const { warnings, used, ignored } = this;
    warnings.sumUp();
    const skipped = [...this.skipped].map(([what, count]) => `${what}: ${count}`);
    const notes = [
      ...(ignored.size > 0 ? [`ignoring ${[...ignored].join(', ')}`] : []),
      ...(skipped.length > 0 ? [`skipping ${skipped.join(', ')}`] : []),
    ];
    if (!this.hasResources) throw new RecordingError('It is JSON, but holds no FHIR resource with a "resourceType".');
    if (samples.length === 0) {
      const advice = ignored.size > 0 ? ' Say what a code means with --map "CODE=hr".' : '';
      throw new RecordingError(
        `It has no vital sign to read${notes.length > 0 ? ` (${notes.join('; ')})` : ''}.${advice}`,
      );
    }
    warnings.say([`using ${[...used].join(', ')}`, ...notes].join('; '));
    if (spreadCount > 0)
      warnings.say(`${spreadCount} samples shared their time with others, and were spread out after it.`);
    return samples;
  }

  private take(observation: Observation, addresses: ReadonlyMap<string, string>, complain: Complain): void {
    if (WITHDRAWN.has(observation.status?.trim().toLowerCase() ?? '')) {
      this.skip('Observations cancelled or entered in error');
      return;
    }
    const parts = [observation, ...(observation.component ?? [])].map((measurement) => ({
      measurement,
      ...signalOf(measurement.code, this.mapped),
    }));
    const isVital = parts.some(({ signal }) => signal);
    // A panel's own code isn't ignored if its components are read, and those of any other add nothing.
    for (const { signal, code } of isVital ? parts.slice(1) : parts.slice(0, 1))
      if (!signal && this.ignored.size < MAX_LISTED) this.ignored.add(quoted(code));
    if (!isVital) {
      this.skip('Observations of no vital sign');
      return;
    }
    this.subject.check(observation, addresses);
    const time = timeOf(observation, complain);
    if (time === undefined) return;
    for (const { measurement, signal, code } of parts) {
      if (!signal) continue;
      this.used.add(`${quoted(code)} as ${signal}`);
      for (const [delayMs, value] of readingsIn(measurement, signal, periodMsOf(observation), complain))
        this.timeline.add(time + delayMs, signal, value);
    }
  }

  private skip(what: string): void {
    this.skipped.set(what, (this.skipped.get(what) ?? 0) + 1);
  }
}

/** NaN unless it has a period with both ends. */
function periodMsOf({ effectivePeriod }: Observation): number {
  const [start, end] = [effectivePeriod?.start, effectivePeriod?.end].map((text) =>
    text ? momentOf(text) : undefined,
  );
  return start && end ? end.time - start.time : Number.NaN;
}

function timeOf(observation: Observation, complain: Complain): number | undefined {
  const { effectiveDateTime, effectiveInstant, effectivePeriod, issued } = observation;
  const effective = effectiveDateTime ?? effectiveInstant ?? effectivePeriod?.start ?? effectivePeriod?.end;
  const text = effective ?? issued ?? '';
  const moment = momentOf(text);
  if (!moment) {
    const cause =
      text === '' ? 'it has no time' : `${quoted(text)} isn't a FHIR date since 1970, like 2025-03-04T08:00:00Z`;
    complain('Observations had no usable time', `skipped, since ${cause}.`);
  } else if (!effective) complain('times were those of issue', 'it has no effective time, so "issued" is used.');
  else if (moment.lacksZone) complain('times had no zone', `${quoted(text)} has no zone, and is taken as UTC.`);
  return moment?.time;
}
