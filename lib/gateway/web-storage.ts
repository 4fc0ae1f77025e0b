import type { SpoolStorage } from './storage.js';

/** What `localStorage` offers. Any synchronous store of strings can be given this shape. */
export interface KeyValueStore {
  getItem(key: string): string | null | undefined;
  setItem(key: string, value: string): void;
  removeItem(key: string): void;
}

/**
 * A spool under `name`, which holds a generation's number and the records that it began with. Each later record has a
 * key of its own within the generation, so one write swaps them all.
 */
export function webStorage(store: KeyValueStore, name = 'wardline.spool'): SpoolStorage {
  let generation = 0;
  let count = 0;
  const keyOf = (ofGeneration: number, index: number): string => `${name}:${ofGeneration}:${index}`;
  const appendedTo = (ofGeneration: number): string[] => {
    const records: string[] = [];
    for (
      let record = store.getItem(keyOf(ofGeneration, 0));
      record;
      record = store.getItem(keyOf(ofGeneration, records.length))
    )
      records.push(record);
    return records;
  };
  // From the last, so that what a crash leaves is still found.
  const sweep = (ofGeneration: number): void => {
    for (let index = appendedTo(ofGeneration).length - 1; index >= 0; index--)
      store.removeItem(keyOf(ofGeneration, index));
  };
  return {
    load() {
      const [first, ...records] = store.getItem(name)?.split('\n') ?? [];
      generation = Number(first) || 0;
      const appended = appendedTo(generation);
      count = appended.length;
      return [...records, ...appended];
    },
    append(record) {
      store.setItem(keyOf(generation, count), record);
      count++;
    },
    replace(records) {
      sweep(generation - 1);
      store.setItem(name, [generation + 1, ...records].join('\n'));
      count = 0;
      sweep(generation++);
    },
  };
}
