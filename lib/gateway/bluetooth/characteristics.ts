// The layouts of the Bluetooth SIG's measurement characteristics. Bytes after the last field are ignored.
import { celsiusOf, KG_PER_POUND } from '../../vitals/conversions.js';
import { SIGNALS, type SignalName } from '../../vitals/signals.js';
import { MeasurementError } from '../errors.js';
import type { FieldReader } from './field-reader.js';
import type { Measurement } from './measurement.js';

const MMHG_PER_KPA = 7.500_62;
const UNKNOWN_USER = 0xff;
const FAILED_WEIGHING = 0xffff;

const OXIMETER_STATUS = { stored: 9, demonstration: 10, test: 11, unavailable: 13, questionable: 14, invalid: 15 };
/** Low perfusion isn't among them, since it is also how shock looks. */
const OXIMETER_FAULTS = { equipment: 1, noPulsation: 7, offTheUser: 11, displaced: 13, malfunction: 14, unplugged: 15 };
const CUFF_DOUBTS = { movement: 0, loose: 1 };

function isSet(flags: number, ...bits: number[]): boolean {
  return bits.some((bit) => (flags & (1 << bit)) !== 0);
}

function possible(name: SignalName, value: number): number | null {
  const [low, high] = SIGNALS[name].range;
  return value >= low && value <= high ? Math.round(value * 1000) / 1000 : null;
}

function userOf(fields: FieldReader): number | undefined {
  const user = fields.unsigned(1);
  return user === UNKNOWN_USER ? undefined : user;
}

export function heartRate(fields: FieldReader): Measurement {
  const flags = fields.unsigned(1);
  const rate = fields.unsigned(isSet(flags, 0) ? 2 : 1);
  if (isSet(flags, 3)) fields.unsigned(2);
  if (!isSet(flags, 2)) return { readings: { hr: possible('hr', rate) } };
  // Straps write zero when they are off. Only from one that knows itself to be on the skin can it be a stopped heart.
  return { readings: { hr: !isSet(flags, 1) ? null : rate === 0 ? 0 : possible('hr', rate) } };
}

export function oximeterStream(fields: FieldReader): Measurement {
  const flags = fields.unsigned(1);
  const [spo2, pulse] = [fields.shortFloat(), fields.shortFloat()];
  for (const fastOrSlowPair of [0, 1]) if (isSet(flags, fastOrSlowPair)) fields.unsigned(4);
  return oximetry(fields, flags >> 2, spo2, pulse);
}

export function oximeterSpot(fields: FieldReader): Measurement {
  const flags = fields.unsigned(1);
  const [spo2, pulse] = [fields.shortFloat(), fields.shortFloat()];
  const dating = isSet(flags, 0) && fields.dating();
  return { ...oximetry(fields, flags >> 1, spo2, pulse), ...(isSet(flags, 4) ? { isClockUnset: true } : dating) };
}

/** Both oximeter layouts end with the same three optional fields, whose flags are the lowest of `flags`. */
function oximetry(fields: FieldReader, flags: number, spo2: number, pulse: number): Measurement {
  const [status, sensor] = [2, 3, 2].map((length, bit) => (isSet(flags, bit) ? fields.unsigned(length) : 0));
  const { stored, ...invalid } = OXIMETER_STATUS;
  const isInvalid = isSet(status, ...Object.values(invalid)) || isSet(sensor, ...Object.values(OXIMETER_FAULTS));
  return {
    readings: isInvalid
      ? { spo2: null, pulse: null }
      : { spo2: possible('spo2', spo2), pulse: possible('pulse', pulse) },
    isStored: isSet(status, stored) || undefined,
  };
}

export function bloodPressure(fields: FieldReader): Measurement {
  const flags = fields.unsigned(1);
  const mmHg = (): number => fields.shortFloat() * (isSet(flags, 0) ? MMHG_PER_KPA : 1);
  const [systolic, diastolic, mean] = [mmHg(), mmHg(), mmHg()];
  const dating = isSet(flags, 1) && fields.dating();
  const pulse = isSet(flags, 2) ? { pulse: possible('pulse', fields.shortFloat()) } : {};
  const user = isSet(flags, 3) ? userOf(fields) : undefined;
  const status = isSet(flags, 4) ? fields.unsigned(2) : 0;
  const isUpsideDown = diastolic >= systolic;
  const readings = {
    nibpSys: isUpsideDown ? null : possible('nibpSys', systolic),
    nibpDia: isUpsideDown ? null : possible('nibpDia', diastolic),
    nibpMean: mean <= diastolic || mean >= systolic ? null : possible('nibpMean', mean),
    ...pulse,
  };
  // A cuff that sends a field without its flag has moved its status.
  const isDoubtful = (fields.remaining === 0 && isSet(status, ...Object.values(CUFF_DOUBTS))) || undefined;
  return { readings, ...dating, user, isDoubtful };
}

export function temperature(fields: FieldReader): Measurement {
  const flags = fields.unsigned(1);
  const degrees = fields.float();
  const dating = isSet(flags, 1) && fields.dating();
  if (isSet(flags, 2)) fields.unsigned(1);
  return { readings: { temp: possible('temp', isSet(flags, 0) ? celsiusOf(degrees) : degrees) }, ...dating };
}

export function weight(fields: FieldReader): Measurement {
  const flags = fields.unsigned(1);
  const raw = fields.unsigned(2);
  const dating = isSet(flags, 1) && fields.dating();
  const user = isSet(flags, 2) ? userOf(fields) : undefined;
  if (isSet(flags, 3)) fields.unsigned(4);
  const kg = raw * (isSet(flags, 0) ? 0.01 * KG_PER_POUND : 0.005);
  return { readings: { weight: raw === FAILED_WEIGHING ? null : possible('weight', kg) }, ...dating, user };
}

export function batteryLevel(fields: FieldReader): Measurement {
  const batteryPercent = fields.unsigned(1);
  if (batteryPercent > 100) throw new MeasurementError('The battery level is over 100%.');
  return { readings: {}, batteryPercent };
}
