// What each preset changes of the defaults, for a clinician to review. docs/detection.md gives the reasons.
export const PRESET_NAMES = ['hospital', 'home'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export const DEFAULT_PRESET: PresetName = 'hospital';

const HOUR = 3600;

/** Each is one more layer of settings, under all that people write. */
export const PRESETS: Readonly<Record<PresetName, object>> = {
  hospital: {},
  // biome-ignore format: a table
  home: {
    limits: {
      spo2Low:          { alone: 600, confirmed: 600, supported: 300, doubted: 1800, excusable: 1800 },
      spo2Severe:       { alone: 90, confirmed: 70, supported: 60, excusable: 130 },
      spo2Critical:     { alone: 75, confirmed: 55, supported: 55, excusable: 100 },
      rateLow:          { alone: 40, confirmed: 15, excusable: null },
      rateCritical:     { alone: 35 },
      rateSlow:         { limit: 34 },
      rateHigh:         { limit: null },
      rateVeryHigh:     { alone: 180, confirmed: 120, supported: 60, excusable: null },
      rateRacing:       { alone: 40, confirmed: 15, excusable: 2700 },
      systolicRaised:   { limit: 180 },
      diastolicRaised:  { limit: 120 },
    },
    corroborated: {
      arrest: { needsWarning: true, alone: 10 },
      effort: { explains: true },
      chaos: { raises: true },
      dips: { reviewSeconds: 900 },
      decline: { raises: true, fastRate: 115, weightGainKg: 2 },
      change: { seconds: 1800 },
      faultSeconds: 1800,
    },
    sending: { calmSeconds: 120, alarmSeconds: 5 },
    silence: {
      maintenanceAfterSeconds: 12 * HOUR,
      careTeamAfterSeconds: 18 * HOUR,
      occasionalExtraSeconds: 30 * HOUR,
      inEmergencyAfterSeconds: 300,
      mediumExtraSeconds: 18 * HOUR,
      alwaysTexts: false,
    },
  },
};
