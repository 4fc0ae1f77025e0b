// Sets are the bits of an integer, which keeps stored state small and the step quick. Only this file knows that.
import { AT, SIGNAL_NAMES, type SignalName } from './signals.js';

/** A set of rows of some table, by their positions, from 0 to 30. */
export type RowSet = number;
/** A set of rows of the signal table. */
export type SignalSet = RowSet;

export const EMPTY: RowSet = 0;
export const EVERY_ROW: RowSet = 2 ** 31 - 1;

export function signalSet(...names: readonly SignalName[]): SignalSet {
  return names.reduce((set, name) => adding(set, AT[name]), EMPTY);
}

export function namesIn(set: SignalSet): SignalName[] {
  return SIGNAL_NAMES.filter((_, at) => has(set, at));
}

export function only(at: number): RowSet {
  return 1 << at;
}

export function adding(set: RowSet, at: number): RowSet {
  return set | (1 << at);
}

export function union(one: RowSet, other: RowSet): RowSet {
  return one | other;
}

export function intersection(one: RowSet, other: RowSet): RowSet {
  return one & other;
}

export function without(set: RowSet, unwanted: RowSet): RowSet {
  return set & ~unwanted;
}

export function has(set: RowSet, at: number): boolean {
  return (set & (1 << at)) !== 0;
}

export function hasAny(set: RowSet, wanted: RowSet): boolean {
  return (set & wanted) !== 0;
}

export function hasAll(set: RowSet, wanted: RowSet): boolean {
  return (set & wanted) === wanted;
}

export function sizeOf(set: RowSet): number {
  let size = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) size++;
  return size;
}

/** The positions in a set, the lowest first. */
export function membersOf(set: RowSet): number[] {
  const members: number[] = [];
  for (let rest = set; rest !== 0; rest &= rest - 1) members.push(31 - Math.clz32(rest & -rest));
  return members;
}

/** The signals that any of the items names. */
export function signalsOf(items: readonly { readonly signals: SignalSet }[]): SignalSet {
  return items.reduce((set, { signals }) => set | signals, EMPTY);
}
