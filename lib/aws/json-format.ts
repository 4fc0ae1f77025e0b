import { checkVersion } from './stored-version.js';
import type { Item, ItemFormat } from './versioned-table.js';

/** A value kept as JSON in the records table, under `<kind>#<id>`. Each later version may only add fields. */
export function jsonFormat<Value>(
  kind: string,
  attributesOf: (value: Value) => Item = () => ({}),
  version = 1,
): ItemFormat<Value> {
  return {
    key: (id) => ({ pk: { S: `${kind}#${id}` }, sk: { S: kind } }),
    idOf: ({ pk }) => pk.S?.slice(kind.length + 1) ?? '',
    encode: (value) => ({ v: { N: String(version) }, body: { S: JSON.stringify(value) }, ...attributesOf(value) }),
    decode(item) {
      checkVersion(item, version, `The ${kind} item`);
      return JSON.parse(item.body.S ?? '') as Value;
    },
  };
}
