import type { Measurement, SensorReadings } from '../../lib/gateway/portable.js';

/** A device's clock is never quite right. A time this near to the phone's is the present. */
const PRESENT_MS = 300_000;
/** Further back than this, or than the enrolment, a time is as likely a clock that was never set. */
const LONGEST_KEPT_MS = 7 * 86_400_000;
const BEFORE_ENROLMENT_MS = 3_600_000;
/** A device sends its memory in a burst, with no gap as long as this. */
const BURST_MS = 2500;

export interface DatingListener {
  onPresent(readings: SensorReadings): void;
  onStored(readings: SensorReadings, time: number): void;
  /** Only the patient can say whether it was taken just now. */
  onUndated(readings: SensorReadings): void;
}

/** Decides when a cuff's, a scale's or a spot check's reading was taken, so that an old one never passes for new. */
export class Dating {
  private undated: { readonly readings: SensorReadings; readonly mayBeOld: boolean }[] = [];
  private hasClock = false;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly enrolledAt: number,
    private readonly listener: DatingListener,
  ) {}

  /** `isFirst` says that the sensor has sent no dated reading before, and `isRepeat` that it has sent these very bytes. */
  take({ readings, time, isStored, isClockUnset }: Measurement, { isFirst = false, isRepeat = false }): void {
    if (time === undefined && !isStored && !isClockUnset) {
      this.listener.onPresent(readings);
      return;
    }
    const now = Date.now();
    const earliest = Math.max(now - LONGEST_KEPT_MS, this.enrolledAt - BEFORE_ENROLMENT_MS);
    if (time !== undefined && time >= earliest && time <= now + PRESENT_MS) {
      this.hasClock = true;
      if (!isStored && now - time < PRESENT_MS) this.listener.onPresent(readings);
      else this.listener.onStored(readings, Math.min(time, now));
    } else
      this.undated.push({
        readings,
        mayBeOld: isStored ?? (isRepeat || (isFirst && time !== undefined && time < now)),
      });
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.endBurst(), BURST_MS);
  }

  /** Devices send the oldest first, so only the last can be new. Beside readings with a good clock, none is. */
  private endBurst(): void {
    const { undated, hasClock } = this;
    Object.assign(this, { undated: [], hasClock: false });
    const last = undated.at(-1);
    if (!last || hasClock) return;
    if (undated.length > 1 || last.mayBeOld) this.listener.onUndated(last.readings);
    else this.listener.onPresent(last.readings);
  }
}
