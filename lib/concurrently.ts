/** Runs `work` on every item, at most `limit` at a time. It must not throw. */
export async function concurrently<Item>(
  items: Iterable<Item>,
  limit: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const queue = [...items];
  let next = 0;
  const worker = async (): Promise<void> => {
    while (next < queue.length) await work(queue[next++]);
  };
  await Promise.all(Array.from({ length: Math.min(limit, queue.length) }, worker));
}
