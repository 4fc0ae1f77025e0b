import type { Chart } from '../../lib/vitals/chart.js';
import { SIGNAL_NAMES, SIGNALS, type SignalName } from '../../lib/vitals/signals.js';
import { capitalised } from '../../lib/vitals/wording.js';
import { el, svg } from '../parts/dom.js';
import { shownValue } from '../parts/shown-value.js';
import { clockTime } from '../parts/times.js';

const [WIDTH, HEIGHT] = [170, 84];
const PLOT = { left: 32, right: 165, top: 8, bottom: 62 };
/** These are read now and then, so a gap is no loss. */
const OCCASIONAL: readonly SignalName[] = ['nibpSys', 'nibpDia', 'nibpMean', 'temp'];

export function charts({ times, signals }: Chart): Element[] {
  return SIGNAL_NAMES.flatMap((name) => {
    const values = signals[name];
    return values?.some((value) => value !== null) ? [figure(name, times, values)] : [];
  });
}

/** The axis spans at least this much, so that a steady signal's jitter doesn't look like a collapse. */
function leastSpan(name: SignalName): number {
  return { '°C': 2, '%': 10, mmHg: 30, '/min': 20, kg: 4, 'mg/dL': 60 }[SIGNALS[name].unit];
}

function figure(name: SignalName, times: readonly number[], values: readonly (number | null)[]): Element {
  const { label, unit, range } = SIGNALS[name];
  const read = values.filter((value) => value !== null);
  const [least, most] = [Math.min(...read), Math.max(...read)];
  const margin = Math.max(0, leastSpan(name) - (most - least)) / 2;
  const high = Math.ceil(Math.max(most, Math.min(most + margin, range[1])));
  const low = Math.max(Math.min(0, least), Math.floor(Math.min(least, high - leastSpan(name))));
  const [start, end] = [times[0], times[times.length - 1]];
  const x = (at: number): number => PLOT.right - ((end - times[at]) / (end - start || 1)) * (PLOT.right - PLOT.left);
  const y = (value: number): number => PLOT.bottom - ((value - low) / (high - low || 1)) * (PLOT.bottom - PLOT.top);
  // A gap lifts the pen, and `h0` leaves a dot for a reading that stands alone.
  const d = values
    .map((value, at) =>
      value === null ? '' : `${(values[at - 1] ?? null) === null ? 'M' : 'L'}${x(at)} ${y(value)}h0`,
    )
    .join('');
  const lastAt = values.findLastIndex((value) => value !== null);
  const last = read[read.length - 1];
  const isLatest = lastAt === values.length - 1;
  const when = isLatest ? '' : ` at ${clockTime(times[lastAt])}`;
  const latest = shownValue(name, last);
  const description = `${label} from ${clockTime(start)} to ${clockTime(end)}: first ${read[0]}, lowest ${least}, highest ${most}, last ${latest}${when}`;
  return el(
    'figure',
    {},
    el(
      'figcaption',
      {},
      el('span', {}, capitalised(label)),
      isLatest
        ? el('b', {}, latest, el('span.unit', {}, ` ${unit}`))
        : el('b', {}, OCCASIONAL.includes(name) ? '' : 'Lost ', el('span.unit', {}, `was ${latest} ${unit}${when}`)),
    ),
    svg(
      'svg',
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': description },
      ...[low, high].flatMap((value) => [
        svg('path', { class: 'grid', d: `M${PLOT.left} ${y(value)}H${PLOT.right}` }),
        svg('text', { x: PLOT.left - 5, y: y(value) + 4, 'text-anchor': 'end' }, String(value)),
      ]),
      svg('path', { class: 'trace', d }),
      svg('circle', { cx: x(lastAt), cy: y(last), r: 3.5 }),
      svg('text', { x: PLOT.left, y: HEIGHT - 4 }, clockTime(start)),
      svg('text', { x: PLOT.right, y: HEIGHT - 4, 'text-anchor': 'end' }, clockTime(end)),
    ),
  );
}
