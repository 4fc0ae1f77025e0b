import { corroborated } from './corroborated/corroborated.js';
import type { Assess, Detector } from './detector.js';
import { haarHampel } from './published/haar-hampel.js';
import { haarHoltWinters } from './published/haar-holt-winters.js';
import { kalmanDivergence } from './published/kalman-divergence.js';
import { mahalanobisKde } from './published/mahalanobis-kde.js';
import type { DetectorName, Settings } from './settings.js';

// Each detector is only ever handed the memory that it made itself, so the memory's type can be forgotten here.
export const DETECTORS = {
  corroborated,
  'haar-hampel': haarHampel,
  'haar-holt-winters': haarHoltWinters,
  'mahalanobis-kde': mahalanobisKde,
  'kalman-divergence': kalmanDivergence,
} satisfies Record<DetectorName, object> as Record<DetectorName, Detector>;

const configured = new WeakMap<Settings, Partial<Record<DetectorName, Assess<unknown>>>>();

/** A detector, configured once for each settings object. */
export function assessorFor(settings: Settings, name: DetectorName): Assess<unknown> {
  let known = configured.get(settings);
  if (!known) {
    known = {};
    configured.set(settings, known);
  }
  known[name] ??= DETECTORS[name].configure(settings);
  return known[name];
}
