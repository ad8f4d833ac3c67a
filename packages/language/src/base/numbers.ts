import type { Solution } from '@contract-lab/solver';
import { separated } from './words.js';

const MAX_FRACTION = 11;

/** Two decimals, or three digits for a small number. */
export function decimal(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return Number(value.toPrecision(3)).toExponential();
  return String(Number(size < 1 ? value.toPrecision(3) : value.toFixed(2)));
}

/** `1,234,567.89`, for the panel and the report. The terminal's numbers stay plain. */
export const amountText = (value: number): string => separated(decimal(value));

export const isShort = (exact: string | null): exact is string =>
  exact !== null && exact.length <= (exact.includes('/') ? MAX_FRACTION : 16);

/** `= 1/12`, or `≈ 0.0833` when the fraction is long or there is none. */
export const equals = (value: number, exact: string | null): string =>
  isShort(exact) ? `= ${exact}` : `≈ ${decimal(value)}`;

/** `1/12` or `≈ 0.0833`. */
export const brief = (value: number, exact: string | null): string => (isShort(exact) ? exact : `≈ ${decimal(value)}`);

/** `196/15 ≈ 13.07`, `3/2 = 1.5`, `16` or `≈ 13.07`. */
export function both(value: number, exact: string | null): string {
  if (!isShort(exact) || !exact.includes('/')) return brief(value, exact);
  return `${exact} ${Number(decimal(value)) === value ? '=' : '≈'} ${decimal(value)}`;
}

/** Never rounds a part up to the whole. */
export function percent(part: number): string {
  const rounded = Math.abs(part) < 0.1 ? Number((100 * part).toPrecision(2)) : Math.round(100 * part);
  return `${rounded === 100 && part < 1 - 1e-9 ? Math.floor(1000 * part) / 10 : rounded}%`;
}

/** `at most 575 is possible, 85% more`. Both figures are rounded up. */
export function headroom({ value, upperBound }: Pick<Solution, 'value' | 'upperBound'>): string {
  if (upperBound === null) return 'no bound is known';
  const shown = Number(decimal(upperBound));
  const unit =
    Math.abs(shown) >= 1 && Math.abs(shown) < 1e15 ? 0.01 : 10 ** (Math.floor(Math.log10(Math.abs(shown))) - 2);
  const most = `at most ${decimal(shown < upperBound ? shown + unit : shown)} is possible`;
  const more = upperBound / value - 1;
  if (!(value > 0 && more < 9)) return most;
  const digits = more < 1e-3 ? 100 : more < 0.1 ? 10 : 1;
  return `${most}, ${Math.max(1, Math.ceil(100 * digits * more)) / digits}% more`;
}

export const duration = (seconds: number): string =>
  seconds < 0.9995 ? `${Math.max(1, Math.round(1000 * seconds))} ms` : `${Number(seconds.toFixed(1))} s`;
