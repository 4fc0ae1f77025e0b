import { suggestion } from '../../suggest.js';
import { isSignalName, SIGNAL_NAMES, SIGNALS, type SignalName } from '../../vitals/signals.js';
import { keyOf, type Meaning, meaningOf } from '../names.js';
import { type ColumnMap, quoted, RecordingError } from '../recording.js';
import { type Conversion, conversionFor, LEAST_ARTERIAL_MMHG } from '../units.js';
import type { Channel, Header } from './header.js';

/** Where a signal's readings are. */
export interface Source {
  readonly signal: SignalName;
  readonly channel: Channel;
  readonly conversion?: Conversion;
}

interface Candidate extends Meaning {
  readonly channel: Channel;
}

/** Monitors give numbers no faster than this. Anything faster is sampled as a waveform. */
export const MAX_NUMERIC_HZ = 10;
/** Sleep studies repeat these numbers at a waveform's pace. A fast "RESP" is always the wave, whatever its unit. */
const UNITS_WHEN_FAST: Partial<Record<SignalName, RegExp>> = { hr: /^bpm$/i, pulse: /^bpm$/i, spo2: /^%$/ };
const MAPPED = -1;

/** Chooses one channel for each signal. `typicalOf` gives a channel's usual reading, or NaN if it has none. */
export function sourcesOf(
  header: Header,
  map: ColumnMap,
  typicalOf: (channel: Channel, share?: number) => number,
): Source[] {
  const { channels, framesPerSecond } = header;
  const mapped = new Map(map.map(([name, target]) => [channelNamed(name, channels), target]));
  const conversionOf = ({ signal, channel }: Candidate): ReturnType<typeof conversionFor> =>
    conversionFor(signal, channel.unit, (share) => typicalOf(channel, share), channel.name);
  const candidates = channels.flatMap((channel): Candidate[] => {
    const target = mapped.get(channel);
    if (target !== undefined) return isSignalName(target) ? [{ signal: target, rank: MAPPED, channel }] : [];
    const meaning = meaningOf(channel.name);
    if (!meaning) return [];
    const { signal, rank } = meaning;
    const isFast = framesPerSecond * channel.samplesPerFrame > MAX_NUMERIC_HZ;
    if (isFast && !UNITS_WHEN_FAST[signal]?.test(channel.unit)) return [];
    if (rank > 0 && SIGNALS[signal].sensor === 'arterial-line' && !(typicalOf(channel) >= LEAST_ARTERIAL_MMHG))
      return [];
    return conversionOf({ ...meaning, channel }) === 'foreign' ? [] : [{ ...meaning, channel }];
  });
  const sources = SIGNAL_NAMES.flatMap((signal): Source[] => {
    const own = candidates.filter((each) => each.signal === signal);
    if (own.length === 0) return [];
    const chosen = best(own, channels, typicalOf);
    const conversion = conversionOf(chosen);
    return [{ signal, channel: chosen.channel, conversion: conversion === 'foreign' ? undefined : conversion }];
  });
  if (sources.length > 0) return sources;
  const names = channels.slice(0, 20).map(({ name }) => quoted(name));
  const advice =
    framesPerSecond > MAX_NUMERIC_HZ
      ? `It holds waveforms, at ${framesPerSecond} Hz. On PhysioNet, the name of the matching numerics record ends in "n".`
      : 'Say what a channel holds with --map "NAME=hr".';
  throw new RecordingError(`It has no vital signs among its channels (${names.join(', ')}). ${advice}`);
}

function best(
  all: readonly Candidate[],
  channels: readonly Channel[],
  typicalOf: (channel: Channel) => number,
): Candidate {
  if (all.length === 1) return all[0];
  const live = all.filter(({ rank, channel }) => rank === MAPPED || typicalOf(channel) > 0);
  const [first, second] = (live.length > 0 ? live : all).toSorted((a, b) => a.rank - b.rank);
  if (second?.rank !== first.rank) return first;
  const flag = quoted(`#${channels.indexOf(second.channel) + 1}=${first.signal}`);
  throw new RecordingError(
    `${quoted(first.channel.name)} and ${quoted(second.channel.name)} could each be ${first.signal}. Choose one, as with --map ${flag}.`,
  );
}

function channelNamed(name: string, channels: readonly Channel[]): Channel {
  const channel = /^#\d+$/.test(name)
    ? channels[Number(name.slice(1)) - 1]
    : (channels.find((each) => each.name === name) ??
      channels.find((each) => keyOf(name) !== '' && keyOf(each.name) === keyOf(name)));
  if (channel) return channel;
  const names = channels.map((each) => each.name);
  throw new RecordingError(`--map names the channel ${quoted(name)}, which isn't there.${suggestion(name, names)}`);
}
