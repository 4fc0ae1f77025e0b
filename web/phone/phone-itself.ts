import type { KeyValueStore } from '../../lib/gateway/portable.js';

interface PhoneBattery extends EventTarget {
  readonly level: number;
}

/** A page that is hidden, or whose screen is off, hears no sensor. The browser takes the lock back each time. */
export function keepScreenAwake(): void {
  let lock: Promise<WakeLockSentinel | undefined> = Promise.resolve(undefined);
  const ask = (): void => {
    lock = lock.then((held) =>
      held && !held.released ? held : navigator.wakeLock?.request('screen').catch(() => undefined),
    );
  };
  ask();
  // Safari wants a tap first.
  for (const name of ['visibilitychange', 'click']) document.addEventListener(name, ask);
}

/** Only Chrome tells a page the battery's level. */
export async function watchBattery(onLevel: (percent: number) => void): Promise<void> {
  const battery = await (navigator as { getBattery?(): Promise<PhoneBattery> }).getBattery?.().catch(() => undefined);
  const tell = (): unknown => battery && onLevel(Math.round(battery.level * 100));
  battery?.addEventListener('levelchange', tell);
  tell();
}

/** The browser's storage, for as long as this is the newest tab with the page. Two gateways on one spool would spoil it. */
export async function takeStorage(onLost: () => void): Promise<KeyValueStore> {
  let isHeld = true;
  await new Promise<void>((resolve) => {
    const hold = (): Promise<never> => new Promise(() => resolve());
    if (!navigator.locks) return resolve();
    navigator.locks.request('wardline.phone', { steal: true }, hold).catch(({ name }: Error) => {
      isHeld = name !== 'AbortError';
      if (isHeld) resolve();
      else onLost();
    });
  });
  return {
    getItem: (key) => localStorage.getItem(key),
    setItem: (key, value) => isHeld && localStorage.setItem(key, value),
    removeItem: (key) => isHeld && localStorage.removeItem(key),
  };
}
