import * as v from 'valibot';
import { validated } from '../validated.js';
import { SENSOR_NAMES, type SensorName } from '../vitals/sensors.js';
import { SIGNAL_NAMES, SIGNALS, type SignalName } from '../vitals/signals.js';
import { CORROBORATED_SETTINGS } from './corroborated/settings.js';
import { DEFAULT_PRESET, PRESET_NAMES, PRESETS } from './presets.js';
import { PUBLISHED_SETTINGS } from './published/settings.js';
import { between, group, wholeBetween } from './setting-kinds.js';

/** Stored state refers to a detector by its position here: add new ones at the end. */
export const DETECTOR_NAMES = [
  'corroborated',
  'haar-hampel',
  'haar-holt-winters',
  'mahalanobis-kde',
  'kalman-divergence',
] as const;
export type DetectorName = (typeof DETECTOR_NAMES)[number];

export const DEFAULT_DETECTOR: DetectorName = 'corroborated';

/** Two batches. The watchdog doesn't look at anyone who was heard more recently. */
export const LEAST_SILENCE_SECONDS = 60;

const sensors = Object.fromEntries(
  SIGNAL_NAMES.map((name) => [name, v.optional(v.picklist(SENSOR_NAMES), SIGNALS[name].sensor)]),
) as Record<SignalName, v.OptionalSchema<v.PicklistSchema<SensorName[], undefined>, SensorName>>;

const SettingsSchema = group({
  preset: v.optional(v.picklist(PRESET_NAMES), DEFAULT_PRESET),
  detector: v.optional(v.picklist(DETECTOR_NAMES), DEFAULT_DETECTOR),
  sensors: group(sensors),
  episodes: group({
    clearAfterSeconds: between(1, 86_400, 300),
    clearFaultAfterSeconds: between(1, 86_400, 600),
    clearRelapseAfterSeconds: between(1, 86_400, 10_800),
    closeUnseenAfterSeconds: between(600, 604_800, 14_400),
  }),
  escalation: group({
    afterSeconds: between(1, 3600, 300),
    repeats: wholeBetween(0, 20, 3),
    takeSeconds: between(1, 14_400, 1800),
    routineAfterSeconds: between(1, 86_400, 3600),
    routineTakeSeconds: between(1, 604_800, 28_800),
  }),
  silence: group({
    maintenanceAfterSeconds: between(LEAST_SILENCE_SECONDS, 604_800, 300),
    careTeamAfterSeconds: between(LEAST_SILENCE_SECONDS, 604_800, 900),
    inEmergencyAfterSeconds: between(LEAST_SILENCE_SECONDS, 604_800, 90),
    occasionalExtraSeconds: between(0, 604_800, 0),
    mediumExtraSeconds: between(0, 604_800, 0),
    alwaysTexts: v.optional(v.boolean(), true),
  }),
  sending: group({
    calmSeconds: between(1, 140, 30),
    alarmSeconds: between(1, 140, 30),
  }),
  ...CORROBORATED_SETTINGS,
  ...PUBLISHED_SETTINGS,
});

/** A patient's settings, complete. */
export type Settings = v.InferOutput<typeof SettingsSchema>;
/** Settings as people write them: only what differs from the defaults. */
export type SettingsInput = NonNullable<v.InferInput<typeof SettingsSchema>>;

/** Lays each layer over the ones before it, and all over the defaults of the preset that they name. */
export function parseSettings(...layers: readonly unknown[]): Settings {
  const written = layers.reduce(overlay, {});
  const settings = validated(SettingsSchema, written, 'Settings');
  return settings.preset === DEFAULT_PRESET
    ? settings
    : validated(SettingsSchema, overlay(PRESETS[settings.preset], written), 'Settings');
}

export function overlay(under: unknown, over: unknown): unknown {
  if (!isGroup(under) || !isGroup(over)) return over === undefined ? under : over;
  const merged = new Map(Object.entries(under));
  for (const [key, value] of Object.entries(over)) merged.set(key, overlay(merged.get(key), value));
  return Object.fromEntries(merged);
}

function isGroup(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
