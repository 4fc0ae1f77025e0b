import type { Delivery } from './episode-record.js';
import type { Ending } from './follow-up.js';

/** A delivery that must be tried again at a set time. */
export interface Wait {
  readonly until: number;
  readonly held?: Delivery['held'];
}

/** `crowded` is an email whose readers have had their fill for this second. */
export type Outcome = Ending | Wait | 'crowded';

/** One try at sending a team one message. */
export interface Attempt {
  readonly now: number;
  /** When the invocation that makes it is sure to be dead. */
  readonly deadline: number;
}
