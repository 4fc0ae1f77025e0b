import type { WardEvent } from '../alarms/event.js';
import type { Channel } from '../patients/teams.js';

export interface Message {
  readonly subject?: string;
  readonly text: string;
}

export interface Messenger {
  toTeam(team: string, channel: Channel, message: Message): Promise<void>;
  toEventsTopic(event: WardEvent): Promise<void>;
  toMaintenance(event: WardEvent): Promise<void>;
  toOperators(message: Message): Promise<void>;
}

export interface EmailAllowance {
  /** Whether this team may be sent one more email in this second. */
  take(team: string, now: number): Promise<boolean>;
}
