import type { WardEvent } from '../alarms/event.js';
import type { Job } from '../patients/jobs.js';
import { CHANNELS, type Channel } from '../patients/teams.js';

/** How a care team hears of an event. A sensor fault, or a silence that has only just begun, is for maintenance alone. */
export function channelsFor({ kind, change, priority }: WardEvent): readonly Channel[] {
  if (priority === 'high' || (kind === 'no-data' && change === 'escalated')) return CHANNELS;
  return kind === 'emergency' ? ['email'] : [];
}

/** Whether the job may call someone to an emergency. */
export function isUrgent(job: Job): boolean {
  if (job.type !== 'event') return job.type === 'wake' && job.isUrgent;
  return job.isUrgent === true || (job.event.kind === 'emergency' && job.event.change !== 'cleared');
}
