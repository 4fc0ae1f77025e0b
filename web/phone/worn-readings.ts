import type { SensorReadings } from '../../lib/gateway/portable.js';

/** A worn sensor that has given no good reading for this long is off. */
const GAP_MS = 30_000;

/** What the worn sensors are giving now. Each value and each sensor goes stale by itself. */
export class WornReadings {
  private readonly values = new Map<string, { readonly value: number; readonly at: number }>();
  private readonly heardAt = new Map<string, number>();
  private runSince = 0;

  /** When the run of good readings that is going on began, if one is. */
  get since(): number | undefined {
    return [...this.heardAt.keys()].some((id) => this.isGiving(id)) ? this.runSince : undefined;
  }

  get readings(): SensorReadings {
    const fresh = [...this.values].filter(([, { at }]) => Date.now() - at < GAP_MS);
    return Object.fromEntries(fresh.map(([name, { value }]) => [name, value]));
  }

  isGiving(sensorId: string): boolean {
    return Date.now() - (this.heardAt.get(sensorId) ?? 0) < GAP_MS;
  }

  /** An oximeter that gives only a pulse isn't doing its job. */
  take(sensorId: string, readings: SensorReadings, at: number): void {
    for (const [name, value] of Object.entries(readings)) if (value) this.values.set(name, { value, at });
    if (!readings.spo2 && !readings.hr) return;
    this.runSince = this.since ?? at;
    this.heardAt.set(sensorId, at);
  }
}
