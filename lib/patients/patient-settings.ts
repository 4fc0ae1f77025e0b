import { parseSettings, type Settings } from '../detect/settings.js';
import { ValidationError } from '../validated.js';
import type { Profile } from './profile.js';

const MAX_CACHED = 5000;

/** Lays patients' settings over the installation's. Patients with equal settings share one object. */
export class PatientSettings {
  readonly defaults: Settings;
  private readonly cache = new Map<string, Settings>();

  constructor(
    private readonly installation: unknown,
    private readonly onInvalid: () => void = () => {},
  ) {
    this.defaults = parseSettings(installation);
  }

  /** Throws if the patient's settings aren't valid. */
  check({ settings }: Profile): void {
    parseSettings(this.installation, settings);
  }

  /** Why the patient's stored settings give way to the defaults, if they do. */
  problemWith(profile: Profile): string | undefined {
    try {
      this.check(profile);
      return undefined;
    } catch (error) {
      if (error instanceof ValidationError) return error.message;
      throw error;
    }
  }

  of({ settings }: Profile): Settings {
    if (settings === undefined) return this.defaults;
    const key = JSON.stringify(settings);
    let resolved = this.cache.get(key);
    if (!resolved) {
      if (this.cache.size >= MAX_CACHED) this.cache.clear();
      resolved = this.resolve(settings);
      this.cache.set(key, resolved);
    }
    return resolved;
  }

  /** Stored settings that aren't valid must not stop the patient being monitored. */
  private resolve(settings: unknown): Settings {
    try {
      return parseSettings(this.installation, settings);
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      this.onInvalid();
      return this.defaults;
    }
  }
}
