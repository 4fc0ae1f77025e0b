import fc from 'fast-check';
import { expect, it } from 'vitest';
import { webStorage } from '../../../lib/gateway/index.js';

it('holds the records from before or after a change, wherever the page dies in it, and leaves no key behind', () => {
  const change = fc.record({ isReplace: fc.boolean(), diesAfter: fc.option(fc.nat(4), { freq: 2 }) });
  fc.assert(
    fc.property(fc.array(change, { maxLength: 30, size: 'max' }), (changes) => {
      const items = new Map();
      let writesLeft = Number.POSITIVE_INFINITY;
      const write =
        (action) =>
        (...args) => {
          if (writesLeft-- <= 0) throw new Error('The page was closed.');
          items[action](...args);
        };
      const store = { getItem: (key) => items.get(key) ?? null, setItem: write('set'), removeItem: write('delete') };
      let storage = webStorage(store);
      let records = storage.load();
      for (const [i, { isReplace, diesAfter }] of changes.entries()) {
        const next = isReplace ? [`all ${i}`, 'and more'] : [...records, `one ${i}`];
        writesLeft = diesAfter ?? Number.POSITIVE_INFINITY;
        try {
          if (isReplace) storage.replace(next);
          else storage.append(`one ${i}`, false);
          records = next;
          expect(webStorage(store).load()).toEqual(next);
        } catch (error) {
          if (writesLeft >= 0) throw error;
          storage = webStorage(store);
          const found = storage.load();
          expect([records, next]).toContainEqual(found);
          records = found;
        }
      }
      writesLeft = Number.POSITIVE_INFINITY;
      storage.replace(['last']);
      expect([...items.keys()]).toEqual(['wardline.spool']);
    }),
    { numRuns: 300 },
  );
});
