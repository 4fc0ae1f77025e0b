import type { Command } from 'commander';
import { openRecording } from '../../lib/recordings/open.js';
import { readingsOf } from '../../lib/vitals/sample.js';
import { print } from '../terminal/output.js';
import { addRecordingOptions, type RecordingFlags, recordingOptions } from '../terminal/recording-options.js';

export function define(command: Command): void {
  addRecordingOptions(command).argument('<file>', 'a recording').action(convert);
}

async function convert(file: string, flags: RecordingFlags): Promise<void> {
  const { isDated, chunks } = await openRecording(file, recordingOptions(flags));
  let firstTime: number | undefined;
  for await (const samples of chunks) {
    firstTime ??= samples[0].time;
    const start = firstTime;
    await print(
      samples.map(({ time, values }) =>
        JSON.stringify({
          offsetSeconds: (time - start) / 1000,
          time: isDated ? new Date(time).toISOString() : undefined,
          ...readingsOf(values),
        }),
      ),
    );
  }
}
