// Draws one patient's day: what happens to them, and to their gateways. It is the truth that the rules are checked against.
import type { Random } from '../../lib/simulate/random.js';
import { beating, well } from '../support/virtual/body.js';

export const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
export const DAY = 24 * HOUR;

const READINGS = {
  oxygen: () => ({ spo2: 75 }),
  racing: (time) => beating(190, time),
  slow: (time) => beating(26, time),
  arrest: () => ({ hr: 0, pulse: 0, spo2: 0, resp: 0 }),
  'mild oxygen': () => ({ spo2: 88 }),
  'probe off': () => ({ pulse: undefined, spo2: undefined }),
  pressure: () => ({}),
};

export const isHigh = ({ kind }) => kind !== 'mild oxygen' && kind !== 'probe off';
export const isDanger = ({ kind }) => kind !== 'probe off';
export const during = (spells, time: number) => spells.find(({ from, to }) => time >= from && time < to);

/** Mostly short, and now and then hours long. */
export const lengthOf = (random: Random, least: number, most: number) =>
  Math.round(least * (most / least) ** (random.next() ** 1.5));

/** Spells that don't overlap. Half of them follow closely on another, and often are the same again. */
export function drawSpells(random: Random, start: number, hasHub: boolean) {
  const kinds = Object.keys(READINGS).filter((kind) => hasHub || kind !== 'pressure');
  const spells = [];
  for (let from = start + lengthOf(random, 30 * MINUTE, 10 * HOUR); ; ) {
    const last = spells.at(-1);
    const kind = last && random.next() < 0.4 ? last.kind : random.pick(kinds);
    const to =
      from +
      lengthOf(random, kind === 'pressure' ? 12 * MINUTE : 6 * MINUTE, kind === 'arrest' ? 20 * MINUTE : 4 * HOUR);
    if (to > start + DAY - HOUR) return spells;
    spells.push({ kind, from, to });
    const leastGap = kind === 'pressure' ? 12 * MINUTE : 3 * MINUTE;
    from = to + (random.next() < 0.5 ? lengthOf(random, leastGap, 20 * MINUTE) : lengthOf(random, 2 * HOUR, 16 * HOUR));
  }
}

export function wearableOf(spells) {
  return (time: number) => {
    const spell = during(spells, time);
    return spell ? { ...well(time), ...READINGS[spell.kind](time) } : well(time);
  };
}

export function cuffOf(spells) {
  return (time: number) =>
    during(spells, time)?.kind === 'pressure' ? { nibpSys: 70, nibpDia: 43 } : { nibpSys: 122, nibpDia: 78 };
}
