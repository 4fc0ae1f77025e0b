import { WardlineError } from './errors.js';

/** The invocation's time ran out before this work was done. */
class DeadlineError extends WardlineError {}

/** What is kept back from Lambda's timeout, to report what was and wasn't done. */
const RESERVE_MS = 1500;

export function stopTime(now: number, remainingMs: number): number {
  return now + remainingMs - Math.min(RESERVE_MS, remainingMs / 4);
}

/** Waits for the work, but no longer than `ms`. Work that is left behind must be safe to finish later, or never. */
export async function within(ms: number, work: Promise<void>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new DeadlineError('The time ran out.')), Math.max(ms, 0));
  });
  try {
    await Promise.race([work, expiry]);
  } finally {
    clearTimeout(timer);
  }
}
