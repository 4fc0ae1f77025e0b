import type { Episode } from '../alarms/episode.js';
import { MAX_TIME } from '../vitals/batch.js';
import type { BatteryOwner } from '../vitals/memo.js';
import type { Job } from './jobs.js';
import type { LogEntry } from './log.js';
import type { Profile } from './profile.js';
import { DEFAULT_TEAM } from './teams.js';

/** A spell in which samples are ignored and silence is expected. */
export interface Pause {
  readonly from: number;
  readonly until: number;
  /** The patient asked for it, to take the sensors off. Any that stay on are still watched, and it ends with any alarm. */
  readonly isOwn?: true;
}

/** An open maintenance notice about a battery. */
export interface LowBattery extends Episode {
  readonly of: BatteryOwner;
}

/** The end of a pause that ends monitoring. */
export const FOR_EVER: number = MAX_TIME;

/** Why a batch of the patient's could not be used at all. */
export interface Refusal {
  readonly at: number;
  readonly reason: string;
}

const REFUSAL_KEPT_MS = 3_600_000;

/** A patient's stored record. */
export interface Patient {
  readonly id: string;
  readonly profile: Profile;
  readonly pause?: Pause;
  /** All that is left of a removed patient, for a while, so that batches still in the stream don't bring them back. */
  readonly erasedAt?: number;
  /** When they were added under the id of a removed patient. Staged readings from before then aren't this one's. */
  readonly readmittedAt?: number;
  /** When a reading last arrived, or else when the patient was added. */
  readonly heardAt: number;
  readonly refusal?: Refusal;
  /** The priority of the open emergency. */
  readonly alarm?: 'medium' | 'high';
  /** The open `no-data` episode. */
  readonly silence?: Episode;
  readonly lowBatteries?: readonly LowBattery[];
  /** The encoded `PatientState`, once a batch has come. */
  readonly state?: Uint8Array;
  /** The encoded `IngestState`, once a batch has come. */
  readonly ingestState?: Uint8Array;
  /** The stored item, if it couldn't be read. It rides along until `detect` has put it in quarantine. */
  readonly unreadable?: string;
  /** Jobs that were saved with the state, and may not have reached the dispatch queue yet. */
  readonly outbox: readonly Job[];
}

export function newPatient(id: string, now: number): Patient {
  return { id, profile: {}, heardAt: now, outbox: [] };
}

export function labelOf({ id, profile }: Patient): string {
  return profile.label ?? id;
}

export function teamsOf({ profile }: Pick<Patient, 'profile'>): readonly string[] {
  return profile.teams?.length ? profile.teams : [DEFAULT_TEAM];
}

export function withLogged(patient: Patient, entry: LogEntry): Patient {
  return { ...patient, outbox: [...patient.outbox, { type: 'log', patientId: patient.id, entry }] };
}

/** The pause that it replaces goes to their log, unless it only lengthens that one, or that was an end of monitoring. */
export function withPause(patient: Patient, pause: Pause): Patient {
  const { from = 0, until = 0, isOwn } = patient.pause ?? {};
  const isPast = from > 0 && from !== pause.from;
  return { ...(isPast ? withLogged(patient, { what: 'pause', at: from, until, isOwn }) : patient), pause };
}

export function recentRefusal({ refusal }: Patient, now: number): Refusal | undefined {
  return refusal && now - refusal.at < REFUSAL_KEPT_MS ? refusal : undefined;
}

export function hasEnded({ pause }: Pick<Patient, 'pause'>): boolean {
  return pause?.until === FOR_EVER;
}

export function isPausedAt({ pause }: Pick<Patient, 'pause'>, time: number): boolean {
  return pause !== undefined && time >= pause.from && time < pause.until;
}
