/** One SMS part. A single character outside the GSM alphabet would cut it to 70. */
export const SMS_LENGTH = 160;

// The ASCII characters of GSM 03.38's basic table. Those of its extension table count double.
const OUTSIDE_GSM = /[^A-Za-z0-9 @$_!"#%&'()*+,\-./:;<=>?]/gu;

/** Drops accents, and puts `?` for any other character that an SMS can't carry cheaply. */
export function toGsm(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\p{M}°]/gu, '')
    .replace(OUTSIDE_GSM, '?');
}

/** Cuts from the middle, since labels tend to differ at their ends. */
export function shortened(text: string, length: number): string {
  if (text.length <= length) return text;
  const kept = Math.max(length - 2, 0);
  return `${text.slice(0, Math.ceil(kept / 2))}..${text.slice(text.length - Math.floor(kept / 2))}`;
}
