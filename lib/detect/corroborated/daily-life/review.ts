import type { SignalSet } from '../../../vitals/signal-set.js';

/**
 * What a slow rule makes of the patient. A review is `medium`, and is due for as long as its cause stands, so that it
 * is raised once. It is `lingering` while it is on the mend, and `unseen` when nothing can show any more whether it does.
 */
export type Review = { readonly signals: SignalSet; explain(): string } | 'lingering' | 'clear' | 'unseen';

/** A review outlasts a sensor that is off for the night or on its charger. After this long without one, it is `unseen`. */
export const BLIND_MS = 36 * 3_600_000;
/** What has stood for this long is the patient's new normal. Its review closes unconfirmed, and the rule starts afresh. */
export const LONGEST_REVIEW_MS = 14 * 86_400_000;
