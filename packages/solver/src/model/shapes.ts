// Callers in plain JavaScript have no compiler to catch these mistakes, and several would pass in silence.

export function requireOneOf(value: unknown, choices: readonly unknown[], what: string): void {
  if (!choices.includes(value))
    throw new RangeError(`${what} must be one of ${choices.join(', ')}, but is ${JSON.stringify(value)}.`);
}

export function requireFields(value: unknown, fields: readonly string[], what: string): void {
  if (typeof value !== 'object' || value === null)
    throw new RangeError(`${what} must be an object with the fields ${fields.join(', ')}.`);
  const unknown = Object.keys(value).find((field) => !fields.includes(field));
  if (unknown !== undefined)
    throw new RangeError(`${what} has no field "${unknown}". Its fields are ${fields.join(', ')}.`);
}

export const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && value !== null && Symbol.iterator in value;

export const isPair = (value: unknown): value is [unknown, unknown] => Array.isArray(value) && value.length === 2;
