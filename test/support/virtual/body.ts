import { START } from '../samples.js';

/** "00:15" or "00:15:30", counted from midnight. */
export function timeOf(text: string) {
  const [hours, minutes, seconds = 0] = text.split(':').map(Number);
  return START + ((hours * 60 + minutes) * 60 + seconds) * 1000;
}

export const clockText = (time: number) => new Date(time).toISOString().slice(11, 16);

/** A steady body's ripple, so that no sensor looks frozen. */
export const beating = (rate: number, time: number) => {
  const ripple = Math.round(1.4 * Math.sin(time / 7000));
  return { hr: rate + ripple, pulse: rate + ripple };
};
export function well(time: number) {
  const { hr, pulse } = beating(72, time);
  return { hr, pulse, spo2: 97, resp: 15 + (Math.floor(time / 9000) % 2) };
}

/** Readings by the time from which they hold: what differs from a well patient's, or a function that gives that. */
export function course(changes = {}) {
  const stages = Object.entries(changes).map(([from, change]) => [timeOf(from), change]);
  return (time: number) => {
    const change = stages.findLast(([from]) => from <= time)?.[1];
    return { ...well(time), ...(typeof change === 'function' ? change(time) : change) };
  };
}
