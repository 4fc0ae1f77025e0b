import { type NumberReader, type NumberWriter, StateError } from './numbers.js';

/** How a value is stored. One description serves both ways, so the writer and the reader can't disagree. */
export interface Layout<Value> {
  write(writer: NumberWriter, value: Value): void;
  read(reader: NumberReader): Value;
}

export const number: Layout<number> = {
  write: (writer, value) => writer.write(value),
  read: (reader) => reader.read(),
};

export function oneOf<const Value>(values: readonly Value[]): Layout<Value> {
  return {
    write: (writer, value) => writer.write(values.indexOf(value)),
    read: (reader) => values[readBelow(reader, values.length)],
  };
}

export const boolean: Layout<boolean> = oneOf([false, true]);

/** Milliseconds since 1970, or NaN for never. */
export const time: Layout<number> = {
  write: number.write,
  read(reader) {
    const value = reader.read();
    if (Math.abs(value) > 8.64e15) throw new StateError('The state holds an impossible time.');
    return value;
  },
};

export function list<Item>(item: Layout<Item>): Layout<Item[]> {
  return {
    write(writer, items) {
      writer.write(items.length);
      for (const each of items) item.write(writer, each);
    },
    read(reader) {
      const length = readBelow(reader, reader.remaining);
      const items: Item[] = [];
      for (let i = 0; i < length; i++) items.push(item.read(reader));
      return items;
    },
  };
}

/** The same bytes as `list(number)`, written without a call for each item. */
export const numbers: Layout<number[]> = {
  write(writer, values) {
    writer.write(values.length);
    for (let i = 0; i < values.length; i++) writer.write(values[i]);
  },
  read: list(number).read,
};

/** Up to 31 numbers of which most are `usual`, as the set of those that aren't, and their values. */
export function sparse(length: number, usual: number): Layout<number[]> {
  return {
    write(writer, values) {
      let unusual = 0;
      for (let i = 0; i < length; i++) if (!Object.is(values[i], usual)) unusual |= 1 << i;
      writer.write(unusual);
      for (let i = 0; unusual >>> i !== 0; i++) if (unusual & (1 << i)) writer.write(values[i]);
    },
    read(reader) {
      const unusual = readBelow(reader, 2 ** length);
      const values: number[] = [];
      for (let i = 0; i < length; i++) values.push(unusual & (1 << i) ? reader.read() : usual);
      return values;
    },
  };
}

/** Up to 31 items, without those that aren't in use, which are read back as `fresh` ones. */
export function sparseList<Item>(
  length: number,
  item: Layout<Item>,
  isInUse: (item: Item) => boolean,
  fresh: () => Item,
): Layout<Item[]> {
  return {
    write(writer, items) {
      let inUse = 0;
      for (let i = 0; i < length; i++) if (isInUse(items[i])) inUse |= 1 << i;
      writer.write(inUse);
      for (let i = 0; i < length; i++) if (inUse & (1 << i)) item.write(writer, items[i]);
    },
    read(reader) {
      const inUse = readBelow(reader, 2 ** length);
      return Array.from({ length }, (_, i) => (inUse & (1 << i) ? item.read(reader) : fresh()));
    },
  };
}

export function optional<Value>(layout: Layout<Value>): Layout<Value | undefined> {
  return {
    write(writer, value) {
      boolean.write(writer, value !== undefined);
      if (value !== undefined) layout.write(writer, value);
    },
    read: (reader) => (boolean.read(reader) ? layout.read(reader) : undefined),
  };
}

/** A field that was added or changed in `version`. `before` gives it for what was stored before that. */
export function since<Value>(version: number, layout: Layout<Value>, before: Layout<Value>['read']): Layout<Value> {
  return { write: layout.write, read: (reader) => (reader.version >= version ? layout.read(reader) : before(reader)) };
}

/** Fields are stored in the order given, without their names: any change to them is a new state version. */
export function fields<Value>(layouts: { readonly [Key in keyof Value]-?: Layout<Value[Key]> }): Layout<Value> {
  const keys = Object.keys(layouts) as (keyof Value)[];
  const inOrder = keys.map((key) => layouts[key]);
  return {
    write(writer, value) {
      for (let i = 0; i < keys.length; i++) inOrder[i].write(writer, value[keys[i]]);
    },
    read(reader) {
      const value = {} as Value;
      for (let i = 0; i < keys.length; i++) value[keys[i]] = inOrder[i].read(reader);
      return value;
    },
  };
}

function readBelow(reader: NumberReader, limit: number): number {
  const value = reader.read();
  if (!Number.isInteger(value) || value < 0 || value >= limit)
    throw new StateError('The state holds an impossible value.');
  return value;
}
