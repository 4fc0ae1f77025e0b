import { has, only } from '../../../vitals/signal-set.js';
import { AT } from '../../../vitals/signals.js';
import { describeDuration, describeReading } from '../../../vitals/wording.js';
import type { Snapshot } from '../intake.js';
import type { MemoryOf } from '../memory.js';
import type { Weights } from './memory.js';
import { LONGEST_REVIEW_MS, type Review } from './review.js';

const DAY_MS = 86_400_000;
const [FEW_DAYS, WEEK_DAYS] = [3, 7];
/** Over a week the gain may be this much more: 2.3 kg against 2. */
const WEEK_SHARE = 1.15;
/** A reading this far from the last is someone else on the scale, unless it is read again. */
const STRANGER_KG = 8;
/** A fall of more than this is believed only when the next reading bears it out. */
const SLIP_KG = 1.5;

/** A gain of weight over days, which in heart failure is fluid. */
export function reviewWeight(memory: MemoryOf<'weights'>, now: Snapshot, gainKg: number): Review {
  const weight = has(now.fresh, AT.weight) && has(now.possible, AT.weight) ? now.values[AT.weight] : Number.NaN;
  if (memory.weights) moveOn(memory.weights, now.elapsedMs);
  if (!Number.isNaN(weight)) memory.weights = noted(memory.weights, weight, gainKg);
  const { weights } = memory;
  if (!weights || Number.isNaN(weights.gainedOn)) return weights?.gainMs ? 'unseen' : 'clear';
  const { gainedOn, gainMs, latest } = weights;
  const explain = (): string =>
    `Weight gain, which may be fluid: ${describeReading('weight', latest)}, up ${(latest - gainedOn).toFixed(1)} kg in ${describeDuration(gainMs)}; review the patient today.`;
  return { signals: only(AT.weight), explain };
}

function moveOn(weights: Weights, elapsedMs: number): void {
  weights.todayMs += elapsedMs;
  const dayCount = Math.floor(weights.todayMs / DAY_MS);
  if (dayCount > 0) {
    weights.todayMs %= DAY_MS;
    weights.days = weights.days.map((_, day) => weights.days[day - dayCount] ?? Number.NaN);
  }
  if (weights.gainMs > 0) weights.gainMs += elapsedMs;
  if (weights.gainMs > LONGEST_REVIEW_MS) weights.gainedOn = Number.NaN;
}

function noted(before: Weights | undefined, weight: number, gainKg: number): Weights {
  const days = Array.from({ length: WEEK_DAYS + 1 }, () => Number.NaN);
  // Days turn half a day after the first weighing, so that a morning habit never straddles two.
  const fresh = { days, todayMs: DAY_MS / 2, latest: weight, odd: Number.NaN, gainedOn: Number.NaN, gainMs: 0 };
  const isOdd = before && Math.abs(weight - before.latest) > STRANGER_KG;
  if (isOdd && !(Math.abs(weight - before.odd) <= STRANGER_KG / 2)) return { ...before, odd: weight };
  // A second one like it is believed. If it is lower, the earlier ones were the stranger's.
  const weights = !before || (isOdd && weight < before.latest) ? fresh : { ...before, latest: weight, odd: Number.NaN };
  const isSlip = before && weights !== fresh && weight < before.latest - SLIP_KG;
  const believed = isSlip ? before.latest : weight;
  if (!(weights.days[0] <= believed)) weights.days[0] = believed;
  if (believed <= weights.gainedOn + gainKg / 2) return { ...weights, gainedOn: Number.NaN, gainMs: 0 };
  if (!Number.isNaN(weights.gainedOn)) return weights;
  const day = weights.days.findIndex(
    (earlier, ago) => ago > 0 && weight - earlier > gainKg * (ago > FEW_DAYS ? WEEK_SHARE : 1),
  );
  return day < 0 ? weights : { ...weights, gainedOn: weights.days[day], gainMs: day * DAY_MS };
}
