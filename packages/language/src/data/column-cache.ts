import type { Table } from './table.js';

/** A table outlasts many edits, so what is found out about one of its columns is kept with it. */
export function oncePerColumn<T>(find: (table: Table, column: number) => T): (table: Table, column: number) => T {
  const found = new WeakMap<Table, Map<number, T>>();
  return (table, column) => {
    const columns = found.get(table) ?? new Map<number, T>();
    found.set(table, columns);
    if (!columns.has(column)) columns.set(column, find(table, column));
    return columns.get(column) as T;
  };
}
