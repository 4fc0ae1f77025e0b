import { SIGNAL_NAMES, SIGNALS, type SignalName } from '../vitals/signals.js';

/** A signal that a name may mean. Of several names for one signal, the lowest rank is the best. */
export interface Meaning {
  readonly signal: SignalName;
  readonly rank: number;
  /** The 2 of "SpO2 2". */
  readonly number?: string;
}

const BRACKETED = /[[({]([^[\](){}]*)[\])}]/g;
const TRAILING_UNIT =
  /(?:[\s_/,-]+(?:in[\s_])?|(?=[%°℃℉]))(%|pct|percent|bpm|[a-z]*\s?\/\s?min|mm\s?hg|kpa|(?:°|º|deg(?:rees?)?)?\s?[cf]|℃|℉|celsius|fahrenheit|ms|s)$/i;
/** It may follow its name with no break, as in "WeightPounds". */
const TRAILING_AMOUNT =
  /(?:[\s_/,-]+(?:in[\s_])?|(?<=weight|mass|glucose))(k?g|kgs|(?:kilo)?grams?|lbs?|pounds?|(?:mg|mmol|g)[\s_/]?(?:per[\s_]?)?d?l|mmol)$/i;
/** Spellings that mean the same, and words that add nothing. "Disatolic" is how VSCapture writes it. */
const SYNONYMS: readonly [RegExp, string][] = [
  [/^(nom|mdc)/, ''],
  [/systolic|systole/, 'sys'],
  [/diastolic|disatolic|diastole|dias/, 'dia'],
  [/temperature?/, 'temp'],
  [/(blood)?pressure|^bp(?!m$)|(?<=sys|dia|mean)bp$/, ''],
];

const KNOWN = new Map<string, Meaning>(
  SIGNAL_NAMES.flatMap((signal) => [
    ...[signal.toLowerCase(), ...SIGNALS[signal].aliases].map((key) => [key, { signal, rank: 0 }] as const),
    ...SIGNALS[signal].standIns.map((key, i) => [key, { signal, rank: 1 + i }] as const),
  ]),
);

/** Lower-case letters and digits. */
export function keyOf(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
}

/** "Temp (°F)" is the name "Temp" and the unit "°F". */
export function splitTitle(title: string): { name: string; unit: string } {
  const bracketed = [...title.matchAll(BRACKETED)].map((match) => match[1]).join(' ');
  const bare = title.replace(BRACKETED, ' ').trim() || bracketed;
  const trailing = KNOWN.has(reduced(bare)) ? null : (TRAILING_UNIT.exec(bare) ?? TRAILING_AMOUNT.exec(bare));
  return trailing && trailing.index > 0
    ? { name: bare.slice(0, trailing.index), unit: trailing[1] }
    : { name: bare, unit: bracketed };
}

function reduced(name: string): string {
  return SYNONYMS.reduce((key, [from, to]) => key.replace(from, to), keyOf(name));
}

/** What a column's or a channel's title means, if it is a vital sign. */
export function meaningOf(title: string): Meaning | undefined {
  const { name, unit } = splitTitle(title.slice(0, 200));
  // The brackets may hold part of the name, as in "NIBP (Sys)". A device may come first, as in "Solar8000/HR".
  const tries = [
    `${name} ${unit}`,
    `${unit} ${name}`,
    name,
    name.replace(/^.*\//, ''),
    name.replace(/([Bb]pm|BPM|[Mm]m[Hh]g|[Pp]ct|[Pp]ercent|(?<=[a-z])[CF])$/, ''),
  ];
  const known = tries.map((text) => KNOWN.get(reduced(text))).find(Boolean);
  if (known) return known;
  const [, stem = '', number] = /^(.*?)[\s_.#-]*(\d)$/.exec(name) ?? [];
  const numbered = KNOWN.get(reduced(stem));
  return numbered && { ...numbered, number };
}
