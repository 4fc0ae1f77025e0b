import { eventsOf, recordingOf } from './samples.js';

export const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];

/** From −1 to 1, and the same for the same second and `salt`. */
export function scatter(second: number, salt = 0) {
  const turn = Math.sin(second * 12.9898 + salt * 78.233) * 43_758.5453;
  return 2 * (turn - Math.floor(turn)) - 1;
}

/** The value at `second` on straight lines between the points, which are keyed by their seconds. */
export function along(points: Record<number, number>, second: number) {
  const times = Object.keys(points).map(Number);
  const next = times.findIndex((time) => time > second);
  if (next <= 0) return points[times.at(next)];
  const [from, to] = [times[next - 1], times[next]];
  return points[from] + ((points[to] - points[from]) * (second - from)) / (to - from);
}

/** From −1 at four in the morning to 1 at four in the afternoon. */
export const daytime = (second: number) => -Math.cos((2 * Math.PI * (second - 4 * HOUR)) / DAY);

/** A healthy heart's reading of a rate. */
export const beat = (rate: number, second: number) =>
  Math.round(rate + 1.5 * Math.sin(second / 9) + 0.8 * scatter(second));

export const isBetween = (second: number, from: number, to: number) => second >= from && second < to;

/** The emergencies' openings and escalations in a life at home. */
export function alarmsAtHome(seconds: number, at, stepSeconds = 1, settings = {}) {
  return eventsOf(recordingOf(seconds, at, stepSeconds), { preset: 'home', ...settings }).filter(
    ({ kind, change }) => kind === 'emergency' && change !== 'cleared',
  );
}
