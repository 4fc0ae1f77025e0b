import { beginEpisode, nextEvent } from '../alarms/episode.js';
import type { EventChange } from '../alarms/event.js';
import { BATTERY_OWNERS, type BatteryOwner, CHARGED_PERCENT, LOW_BATTERY_PERCENT } from '../vitals/memo.js';
import { SENSORS } from '../vitals/sensors.js';
import { EMPTY } from '../vitals/signal-set.js';
import type { LowBattery, Patient } from './patient.js';

/** The batteries' notices count down from here, apart from those of the detector and of gateways. */
const FIRST_SERIAL = -100;

/** Opens the maintenance notice about a battery that is low, or clears it once the battery has been charged. */
export function withBatteryLevel(patient: Patient, of: BatteryOwner, percent: number, time: number): Patient {
  const open = patient.lowBatteries?.find((battery) => battery.of === of);
  const level = `The ${of === 'phone' ? of : SENSORS[of].label}'s battery is at ${percent}%`;
  if (open && percent >= CHARGED_PERCENT)
    return withEvent(patient, open, 'cleared', time, `${level}: no action is needed.`);
  if (open || percent > LOW_BATTERY_PERCENT) return patient;
  const subject = { patientId: patient.id, episodeCount: FIRST_SERIAL - BATTERY_OWNERS.indexOf(of) };
  const battery = { ...beginEpisode(subject, time, 'low', EMPTY), of };
  return withEvent(patient, battery, 'opened', time, `${level}; have it charged or changed.`);
}

/** Closes the notices that were opened before a time. */
export function withBatteriesClosed(patient: Patient, openedBefore: number, time: number, reason: string): Patient {
  return (patient.lowBatteries ?? [])
    .filter(({ openedAt }) => openedAt < openedBefore)
    .reduce((next, battery) => withEvent(next, battery, 'cleared', time, reason), patient);
}

function withEvent(patient: Patient, open: LowBattery, change: EventChange, time: number, reason: string): Patient {
  const battery = { ...open };
  const happening = { kind: 'sensor-fault', change, time, signals: EMPTY, reason } as const;
  const event = nextEvent({ patientId: patient.id }, battery, happening);
  const low = [
    ...(patient.lowBatteries ?? []).filter((other) => other !== open),
    ...(change === 'cleared' ? [] : [battery]),
  ];
  return {
    ...patient,
    lowBatteries: low.length > 0 ? low : undefined,
    outbox: [...patient.outbox, { type: 'event', event }],
  };
}
