// From the units that devices show to the signals' own. Callers round.
export const KG_PER_POUND = 0.453_592_37;
export const MG_DL_PER_MMOL_L = 18.016;

export function celsiusOf(fahrenheit: number): number {
  return (fahrenheit - 32) / 1.8;
}
