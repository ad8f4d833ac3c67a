const MAX_NAMED = 12;

/** `{ana, ben}`, or `{a, b, c, …, z: 26 agents}`. */
export function setText(names: readonly string[]): string {
  if (names.length <= MAX_NAMED) return `{${names.join(', ')}}`;
  return `{${names.slice(0, 3).join(', ')}, …, ${names[names.length - 1]}: ${names.length.toLocaleString('en-US')} agents}`;
}
