// The part of the Royal College of Physicians' National Early Warning Score 2 that sensors can see.
// Supplemental oxygen and new confusion also score, so the true total can only be higher.

/** For each measure, the points of a reading up to and with each bound. */
// biome-ignore format: a table
const BANDS = {
  rate: [[40, 3], [50, 1], [90, 0], [110, 1], [130, 2], [Number.POSITIVE_INFINITY, 3]],
  spo2: [[91, 3], [93, 2], [95, 1], [Number.POSITIVE_INFINITY, 0]],
  /** For a patient whose target is 88–92%. */
  lowTargetSpo2: [[83, 3], [85, 2], [87, 1], [Number.POSITIVE_INFINITY, 0]],
  breathing: [[8, 3], [11, 1], [20, 0], [24, 2], [Number.POSITIVE_INFINITY, 3]],
  systolic: [[90, 3], [100, 2], [110, 1], [219, 0], [Number.POSITIVE_INFINITY, 3]],
  temperature: [[35, 3], [36, 1], [38, 0], [39, 1], [Number.POSITIVE_INFINITY, 2]],
} as const;

/** A total of this much needs an urgent review. So does any single 3. */
export const URGENT_NEWS2 = 5;
/** A total of this much needs an emergency assessment. */
export const GRAVE_NEWS2 = 7;

/** No reading scores nothing. */
export function news2Points(measure: keyof typeof BANDS, value: number): number {
  const rounded = measure === 'temperature' ? Math.round(value * 10) / 10 : Math.round(value);
  return BANDS[measure].find(([upTo]) => rounded <= upTo)?.[1] ?? 0;
}
