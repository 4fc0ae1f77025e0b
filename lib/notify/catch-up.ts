import type { WardEvent } from '../alarms/event.js';
import type { Store } from '../patients/store.js';
import type { TeamErrand } from './episode-record.js';
import type { Attempt, Outcome } from './outcome.js';

/** What one team has yet to hear, on one channel, of a patient whose readings are catching up. */
export interface CatchUp {
  readonly patientId: string;
  /** Events that raised an alarm which is over, or that ended an episode of which the team knew. */
  readonly waiting: readonly WardEvent[];
  readonly waitingSince: number;
  /** Nobody may send before this: more may be on its way, or another invocation is sending. */
  readonly sendAt: number;
  /** The ids of the latest events that were told. */
  readonly told: readonly string[];
}

/** Longer than an alarm that is going on is held, so that it comes first. */
const GATHER_MS = 8000;
const LONGEST_GATHER_MS = 60_000;
/** These bound the item's size. An event that finds no room waits for the next summary. */
const MAX_WAITING = 200;
const MAX_TOLD = 2 * MAX_WAITING;

/** Adds the errand's event to the team's summary, which whoever finds it complete then sends. */
export async function tellInCatchUp(
  catchUps: Store<CatchUp>,
  { team, channel, event }: TeamErrand,
  { now, deadline }: Attempt,
  send: (events: readonly WardEvent[]) => Promise<Outcome>,
): Promise<Outcome> {
  const { patientId } = event;
  const id = `${patientId}#${team}#${channel}`;
  const nothing: CatchUp = { patientId, waiting: [], waitingSince: now, sendAt: 0, told: [] };
  let isMine = false;
  const saved = await catchUps.change(id, (catchUp = nothing) => {
    isMine = false;
    const { waiting, told, sendAt } = catchUp;
    if (told.includes(event.id)) return undefined;
    if (waiting.length < MAX_WAITING && !waiting.some((other) => other.id === event.id)) {
      const waitingSince = waiting.length === 0 ? now : catchUp.waitingSince;
      const completeAt = Math.min(now + GATHER_MS, waitingSince + LONGEST_GATHER_MS);
      return { ...catchUp, waiting: [...waiting, event], waitingSince, sendAt: Math.max(sendAt, completeAt) };
    }
    isMine = now >= sendAt;
    return isMine ? { ...catchUp, sendAt: deadline } : undefined;
  });
  const { waiting, told, sendAt } = saved?.value ?? nothing;
  if (told.includes(event.id)) return 'in catch-up';
  if (!isMine) return { until: sendAt };

  const outcome = await send(waiting);
  if (outcome !== 'done') return outcome;
  const sent = waiting.map((each) => each.id);
  await catchUps.change(id, (catchUp = nothing) => ({
    ...catchUp,
    waiting: catchUp.waiting.filter((each) => !sent.includes(each.id)),
    waitingSince: now,
    sendAt: now + GATHER_MS,
    told: [...catchUp.told, ...sent].slice(-MAX_TOLD),
  }));
  return sent.includes(event.id) ? 'in catch-up' : { until: now };
}
