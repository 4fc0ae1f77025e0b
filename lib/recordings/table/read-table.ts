import type { Sample } from '../../vitals/sample.js';
import { type Bytes, type Peeked, peek, rejoined } from '../bytes.js';
import { Repeats } from '../order.js';
import { namedError, quoted, type Recording, RecordingError, type RecordingOptions } from '../recording.js';
import { withStepRates } from '../steps.js';
import { STEP_COUNTS } from '../units.js';
import { Warnings } from '../warnings.js';
import { clockOf } from './clock-choice.js';
import { mappedColumns, sourcesOf } from './columns.js';
import { findHeader } from './header.js';
import { LINE_FEED, wholeLines } from './lines.js';
import { inOrder, isRising } from './row-order.js';
import { type Layout, Rows } from './rows.js';
import { Survey } from './survey.js';
import { Widths } from './widths.js';

/** What a table's layout is judged from. A file that is no longer can have its rows in any order. */
const SURVEY_BYTES = 4 * 1024 * 1024;
const BLOCK_BYTES = 64 * 1024;

/** Reads CSV or TSV, in UTF-8. `name` stands for the source in messages. */
export async function readTable(name: string, source: Bytes, options: RecordingOptions): Promise<Recording> {
  const peeked = await peek(wholeLines(name, source), SURVEY_BYTES);
  const warnings = new Warnings(name, options);
  const chunks = chunksOf(name, peeked, warnings, options);
  // Reading the first rows now refuses a bad file before any work starts.
  const first = await chunks.samples.next();
  if (first.done) throw new RecordingError(`${name} has no samples.`);
  return { isDated: chunks.layout?.clock.isDated ?? false, chunks: rejoined(first.value, chunks.samples) };
}

function chunksOf(
  name: string,
  peeked: Peeked,
  warnings: Warnings,
  options: RecordingOptions,
): { samples: AsyncGenerator<Sample[]>; layout?: Layout } {
  const reading = { samples: read(), layout: undefined as Layout | undefined };
  async function* read(): AsyncGenerator<Sample[]> {
    try {
      reading.layout = layoutOf(peeked.head, { ...options, warn: (message) => warnings.say(message) });
      if (!reading.layout) return;
      warnings.say(describe(reading.layout));
      const samples = risingSamples(peeked, reading.layout, warnings);
      const hasCounts = reading.layout.sources.some(({ conversion }) => conversion === STEP_COUNTS);
      yield* hasCounts ? withStepRates(samples, reading.layout.sources.length === 1, warnings) : samples;
    } catch (cause) {
      throw namedError(name, cause);
    } finally {
      await peeked.rest.return(undefined);
    }
  }
  return reading;
}

async function* risingSamples(peeked: Peeked, layout: Layout, warnings: Warnings): AsyncGenerator<Sample[]> {
  const repeats = new Repeats();
  const mustHold = peeked.isWhole && !isRising(peeked.head, layout);
  for await (const samples of inOrder(blocksOf(peeked, layout, warnings), layout, mustHold, warnings)) {
    const ready = repeats.add(samples);
    if (ready.length > 0) yield ready;
  }
  const last = repeats.release();
  if (repeats.spreadCount > 0)
    warnings.say(`${repeats.spreadCount} rows shared their time with others, and were spread out after it.`);
  warnings.sumUp();
  if (last.length > 0) yield last;
}

function layoutOf(head: Buffer, options: RecordingOptions): Layout | undefined {
  if (head.length === 0) return undefined;
  const header = findHeader(head, options.map ?? []);
  const survey = new Survey(head, header);
  if (survey.firstRows.length === 0) return undefined;
  const widths = new Widths(header, survey);
  const mapped = mappedColumns(header, options.map ?? []);
  return {
    header,
    widths,
    sources: sourcesOf(header, survey, mapped, options.warn),
    clock: clockOf(header, survey, mapped, options),
  };
}

function describe({ header: { titles }, sources, clock }: Layout): string {
  const used = sources.map(
    ({ at, signal, conversion }) =>
      `${quoted(titles[at])} as ${signal}${conversion ? ` (from ${conversion.from})` : ''}`,
  );
  const ignored = titles.filter(
    (title, at) => title !== '' && !clock.columns.includes(at) && !sources.some((source) => source.at === at),
  );
  return `using ${[clock.description, ...used].join(', ')}${ignored.length > 0 ? `; ignoring ${ignored.map(quoted).join(', ')}` : ''}`;
}

async function* blocksOf({ head, rest }: Peeked, layout: Layout, warnings: Warnings): AsyncGenerator<Sample[]> {
  const rows = new Rows(layout, (kind, message) => warnings.count(kind, message));
  // A cut could fall inside a quoted cell.
  const hasQuotes = head.includes('"', layout.header.next);
  for (let start = layout.header.next; start < head.length; ) {
    const end = (hasQuotes ? 0 : head.indexOf(LINE_FEED, start + BLOCK_BYTES) + 1) || head.length;
    yield rows.samplesIn(head.subarray(0, end), start);
    start = end;
  }
  for await (const bytes of rest) yield rows.samplesIn(bytes);
}
