import { type Command, Option } from 'commander';
import type { WardEvent } from '../../lib/alarms/event.js';
import { Replay } from '../../lib/alarms/replay.js';
import { parseSettings, type Settings } from '../../lib/detect/settings.js';
import { openRecording, patientIdOf } from '../../lib/recordings/open.js';
import type { Recording } from '../../lib/recordings/recording.js';
import { allSamples } from '../../lib/recordings/recording.js';
import { ValidationError } from '../../lib/validated.js';
import { namesIn } from '../../lib/vitals/signal-set.js';
import { note, print } from '../terminal/output.js';
import { addRecordingOptions, type RecordingFlags, recordingOptions } from '../terminal/recording-options.js';
import { addSettingsOptions, type SettingsFlags, settingsInput } from '../terminal/settings-options.js';
import { eventTable } from './event-table.js';

const FORMATS = ['table', 'jsonl', 'fhir', 'trace'] as const;

interface Flags extends RecordingFlags, SettingsFlags {
  readonly format: (typeof FORMATS)[number];
  readonly pipeline?: boolean;
  readonly report?: string;
}

export function define(command: Command): void {
  addRecordingOptions(addSettingsOptions(command))
    .argument('<file...>', 'recordings, one patient each')
    .addOption(new Option('--format <format>', 'what to print').choices(FORMATS).default('table'))
    .option('--pipeline', 'go through a throwaway local stack, from MQTT to SNS')
    .option('--report <file.html>', 'also save a page of charts, with the episodes and their reasons')
    .action(replay);
}

async function replay(files: string[], flags: Flags): Promise<void> {
  const input = settingsInput(flags);
  const open = (file: string): Promise<Recording> => openRecording(file, recordingOptions(flags));
  if (flags.report !== undefined && (flags.pipeline || flags.format === 'trace'))
    throw new ValidationError("--report can't be used with --pipeline or --format trace.");
  if (flags.format === 'trace') {
    if (flags.pipeline || files.length > 1)
      throw new ValidationError('--format trace takes one file, and no --pipeline.');
    return trace(await open(files[0]), parseSettings(input));
  }
  if (flags.format === 'fhir') return printBundle(files, open, input, flags);

  const table = flags.format === 'table' ? eventTable(files.map(patientIdOf)) : undefined;
  let count = 0;
  for await (const events of eventsOf(files, open, input, flags)) {
    if (table && count === 0 && events.length > 0) await print([table.header]);
    count += events.length;
    await print(events.map((event) => (table ? table.row(event) : JSON.stringify(event))));
  }
  if (table && count === 0) note('No events.');
}

type Open = (file: string) => Promise<Recording>;

async function printBundle(files: readonly string[], open: Open, input: unknown, flags: Flags): Promise<void> {
  const undated = new Set<string>();
  const openAndNote: Open = async (file) => {
    const recording = await open(file);
    if (!recording.isDated) undated.add(patientIdOf(file));
    return recording;
  };
  const events: WardEvent[] = [];
  for await (const some of eventsOf(files, openAndNote, input, flags)) for (const event of some) events.push(event);
  const { episodeBundle } = await import('../../lib/recordings/fhir/write-fhir.js');
  const bundle = episodeBundle(events, (patientId) => !undated.has(patientId));
  await print([JSON.stringify(bundle, null, 2)]);
}

async function* eventsOf(
  files: readonly string[],
  open: Open,
  input: unknown,
  flags: Flags,
): AsyncGenerator<WardEvent[]> {
  if (flags.pipeline) yield* throughPipeline(files, open, input);
  else if (flags.report === undefined) yield* directly(files, open, parseSettings(input));
  else {
    const { replayWithReport } = await import('./replay-report.js');
    yield* replayWithReport(files, open, parseSettings(input), flags.report);
  }
}

async function* directly(files: readonly string[], open: Open, settings: Settings): AsyncGenerator<WardEvent[]> {
  for (const file of files) {
    const run = new Replay(patientIdOf(file), settings);
    for await (const samples of (await open(file)).chunks) yield run.feed(samples);
  }
}

async function* throughPipeline(files: readonly string[], open: Open, settings: unknown): AsyncGenerator<WardEvent[]> {
  const recordings = [];
  for (const file of files)
    recordings.push({ patientId: patientIdOf(file), samples: await allSamples(await open(file)) });
  note('Starting a local stack…');
  const { replayThroughPipeline } = await import('./replay-pipeline.js');
  yield await replayThroughPipeline(recordings, settings);
}

async function trace(recording: Recording, settings: Settings): Promise<void> {
  const run = new Replay('trace', settings);
  for await (const samples of recording.chunks) {
    const lines: string[] = [];
    run.feed(samples, ({ time }, { verdict, signals }, scores) => {
      lines.push(
        JSON.stringify({ offsetSeconds: run.offsetSeconds(time), verdict, signals: namesIn(signals), scores }),
      );
    });
    await print(lines);
  }
}
