import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { builtPath } from '../../infra/built.js';
import type { WardEvent } from '../../lib/alarms/event.js';
import { Replay } from '../../lib/alarms/replay.js';
import type { Settings } from '../../lib/detect/settings.js';
import { patientIdOf } from '../../lib/recordings/open.js';
import type { Recording } from '../../lib/recordings/recording.js';
import { limitsFor, replayReport } from '../../lib/report/replay-report.js';
import { ReplaySection } from '../../lib/report/replay-section.js';
import { reportFile } from './report-file.js';

/** Yields the same events as a plain replay, then saves the report. */
export async function* replayWithReport(
  files: readonly string[],
  open: (file: string) => Promise<Recording>,
  settings: Settings,
  path: string,
): AsyncGenerator<WardEvent[]> {
  const report = await reportFile(path);
  const sections: string[] = [];
  for (const file of files) {
    const { chunks, isDated } = await open(file);
    const run = new Replay(patientIdOf(file), settings);
    const isNameShared = files.some((other) => other !== file && basename(other) === basename(file));
    const section = new ReplaySection(isNameShared ? file : basename(file), isDated, limitsFor(files.length));
    for await (const samples of chunks) {
      const events = run.feed(samples, section.observe);
      section.record(events);
      yield events;
    }
    sections.push(section.html());
  }
  const built = (name: string): string => readFileSync(builtPath(`web/report/${name}`), 'utf8');
  await report.save(replayReport(settings, sections, { css: built('main.css'), script: built('main.js') }));
}
