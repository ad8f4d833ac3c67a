// Langium calls Object.groupBy, which Node 20 and older browsers lack.
const object = Object as { groupBy?: unknown };
object.groupBy ??= <T>(items: Iterable<T>, keyOf: (item: T, index: number) => PropertyKey) => {
  const groups: Record<PropertyKey, T[]> = Object.create(null);
  [...items].forEach((item, index) => {
    const key = keyOf(item, index);
    groups[key] ??= [];
    groups[key].push(item);
  });
  return groups;
};
