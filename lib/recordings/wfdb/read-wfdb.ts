import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { noValues, type Sample } from '../../vitals/sample.js';
import { AT } from '../../vitals/signals.js';
import { LAST_TIME, quoted, type Recording, RecordingError, type RecordingOptions } from '../recording.js';
import { withStepRates } from '../steps.js';
import { isNoReading, STEP_COUNTS } from '../units.js';
import { Warnings } from '../warnings.js';
import { MAX_NUMERIC_HZ, type Source, sourcesOf } from './channels.js';
import { headerText } from './find-header.js';
import { type Channel, frameWidthOf, type Header, parseHeader } from './header.js';
import { DEFAULT_GAIN, scaled } from './scale.js';
import { SignalFile } from './signal-file.js';

const BLOCK_VALUES = 32_768;
/** How many places in a record are looked at to find a channel's usual reading. */
const SURVEY_PLACES = 200;

type FileOf = (channel: Channel) => SignalFile;

interface Plan {
  readonly header: Header;
  readonly sources: readonly Source[];
  readonly fileOf: FileOf;
  readonly frameCount: number;
  readonly frameMs: number;
  /** 1, or the frames in about a second if they come at a waveform's pace. */
  readonly stride: number;
}

/** Reads the WFDB record whose header is at `path`. */
export async function readWfdb(path: string, options: RecordingOptions): Promise<Recording> {
  const text = await headerText(path);
  try {
    const warnings = new Warnings(path, options);
    const plan = planOf(parseHeader(text), dirname(path), options, warnings);
    const chunks = chunksOf(path, plan, options);
    const hasCounts = plan.sources.some(({ conversion }) => conversion === STEP_COUNTS);
    return {
      isDated: plan.header.startTime !== undefined,
      chunks: hasCounts ? withStepRates(chunks, plan.sources.length === 1, warnings) : chunks,
    };
  } catch (cause) {
    throw cause instanceof RecordingError ? new RecordingError(`${path}: ${cause.message}`, { cause }) : cause;
  }
}

function planOf(header: Header, folder: string, options: RecordingOptions, warnings: Warnings): Plan {
  // Files are found when first needed, so a record's waveforms may be absent or in any format.
  const files = new Map<string, SignalFile>();
  const fileOf: FileOf = ({ file: name }) => {
    const file = files.get(name) ?? new SignalFile(folder, name, header.channels);
    files.set(name, file);
    return file;
  };
  const sources = sourcesOf(header, options.map ?? [], (channel, share) => typicalOf(channel, fileOf(channel), share));
  for (const { channel } of sources) {
    if (channel.skew > 0)
      throw new RecordingError(`${quoted(channel.name)} has a skew, which isn't read. WFDB's xform removes it.`);
    if (channel.gain === undefined)
      warnings.say(`${quoted(channel.name)} isn't calibrated, so WFDB's default gain of ${DEFAULT_GAIN} is assumed.`);
  }
  const used = [...new Set(sources.map(({ channel }) => fileOf(channel)))];
  const longest = Math.max(...used.map((file) => file.frameCount));
  const expected = header.frameCount ?? longest;
  const frameCount = Math.min(expected, longest);
  if (frameCount === 0) throw new RecordingError(`${quoted(used[0].name)} has no samples.`);
  const frameMs = options.stepMs ?? 1000 / header.framesPerSecond;
  if ((header.startTime ?? 0) + frameCount * frameMs > LAST_TIME)
    throw new RecordingError('It runs past the year 9999. Check its sampling frequency.');
  const stride = header.framesPerSecond > MAX_NUMERIC_HZ ? Math.round(header.framesPerSecond) : 1;

  warnings.say(describe(header, sources));
  if (stride > 1) warnings.say(`it is sampled at ${header.framesPerSecond} Hz; one sample in ${stride} is read.`);
  for (const file of used)
    if (file.frameCount < expected)
      warnings.say(`${quoted(file.name)} is cut short: it holds ${file.frameCount} of ${expected} samples.`);
  return { header, sources, fileOf, frameCount, frameMs, stride };
}

/** A quantile of the readings above zero, at places spread over the whole file. */
function typicalOf(channel: Channel, file: SignalFile, share = 0.5): number {
  const readings: number[] = [];
  const gap = 2 * Math.ceil(file.frameCount / SURVEY_PLACES / 2);
  for (let first = 0; first < file.frameCount; first += gap) {
    const block = file.block(first, 2);
    readings.push(scaled(block(channel, 0, 0), channel), scaled(block(channel, 1, 0), channel));
  }
  const positive = readings.filter((value) => value > 0).sort((a, b) => a - b);
  return positive[Math.floor(positive.length * share)] ?? Number.NaN;
}

function describe({ channels }: Header, sources: readonly Source[]): string {
  const used = sources.map(
    ({ channel, signal, conversion }) =>
      `${quoted(channel.name)} as ${signal}${conversion ? ` (from ${conversion.from})` : ''}`,
  );
  const ignored = channels.filter((each) => !sources.some(({ channel }) => channel === each));
  return `using ${used.join(', ')}${ignored.length > 0 ? `; ignoring ${ignored.map(({ name }) => quoted(name)).join(', ')}` : ''}`;
}

async function* chunksOf(path: string, plan: Plan, { progress }: RecordingOptions): AsyncGenerator<Sample[]> {
  const { header, sources, fileOf, frameCount, frameMs, stride } = plan;
  const files = [...new Set(sources.map(({ channel }) => fileOf(channel)))];
  const bytesPerFrame = Math.ceil(files.reduce((sum, file) => sum + file.bytesPerFrame, 0));
  const blockFrames = 2 * Math.ceil(Math.min(BLOCK_VALUES / frameWidthOf(header.channels), 4096) / 2);
  const slots = slotsOf(plan);
  let latest: Sample | undefined;
  for (let first = 0; first < frameCount; first += blockFrames) {
    const count = Math.min(blockFrames, frameCount - first);
    const byFile = new Map(files.map((file) => [file, file.block(first, count)]));
    const blocks = sources.map(({ channel }) => byFile.get(fileOf(channel)));
    const samples: Sample[] = [];
    for (let frame = (stride - (first % stride)) % stride; frame < count; frame += stride) {
      for (const { share, source, within } of slots) {
        const time = (header.startTime ?? 0) + Math.round((first + frame + share) * frameMs);
        if (time !== latest?.time) {
          latest = { time, values: noValues() };
          samples.push(latest);
        }
        const { signal, channel, conversion } = sources[source];
        const value = scaled(blocks[source]?.(channel, frame, within) ?? Number.NaN, channel);
        if (!isNoReading(signal, value)) latest.values[AT[signal]] = conversion?.convert(value) ?? value;
      }
    }
    progress?.(path, (first + count) * bytesPerFrame, frameCount * bytesPerFrame);
    if (samples.length > 0) yield samples;
    // Blocks are read synchronously, and timers and signals need their turn.
    await setImmediate();
  }
}

/** The values to read from a frame, in time order. `share` is how far into the frame each was taken. */
function slotsOf({ header, sources }: Plan): { share: number; source: number; within: number }[] {
  return sources
    .flatMap(({ channel: { samplesPerFrame } }, source) => {
      const length = header.framesPerSecond * samplesPerFrame > MAX_NUMERIC_HZ ? 1 : samplesPerFrame;
      return Array.from({ length }, (_, within) => ({ share: within / samplesPerFrame, source, within }));
    })
    .sort((a, b) => a.share - b.share);
}
