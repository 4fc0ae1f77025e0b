import { concurrently } from '../../concurrently.js';

const AT_ONCE = 8;

/** Runs `work` on a few items at a time. After a failure it starts no more, and throws once the rest have ended. */
export async function onEvery<Item>(items: Iterable<Item>, work: (item: Item) => Promise<unknown>): Promise<void> {
  const failures: unknown[] = [];
  await concurrently(items, AT_ONCE, async (item) => {
    if (failures.length === 0) await work(item).catch((error) => failures.push(error));
  });
  if (failures.length > 0) throw failures[0];
}
