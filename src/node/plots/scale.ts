// Axes with round ends that cover the data, and ticks as a person would write them.
import { extent, range, tickStep } from 'd3-array';

export type ScaleKind = 'linear' | 'log';

/** What an axis must show. */
export interface AxisSpec {
  readonly title: string;
  readonly values: Iterable<number>;
  readonly kind?: ScaleKind;
  /** Only whole numbers get ticks. */
  readonly whole?: boolean;
  /** It ends at the data, and not at round numbers beyond them. */
  readonly tight?: boolean;
  /** The ticks to use in place of round ones. They ascend. */
  readonly ticks?: readonly number[];
}

export interface Scale {
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  /** From 0 to 1. What lies outside is held at the nearer end. */
  share(value: number): number;
}

/** Values that differ by less than this share are one value: the rest is rounding. */
const SAME = 1e-7;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

const tidy = (value: number): number => Number(value.toPrecision(14)) + 0;
const needsPower = (size: number): boolean => size >= 1e7 || (size > 0 && size < 1e-4);

function withPower(value: number): string {
  if ([0, 1, 10].includes(value)) return String(value);
  const [digits, exponent] = value
    .toExponential()
    .replace('-', value < 0 ? '−' : '-')
    .split('e');
  const power = String(Number(exponent)).replace(/./g, (sign) => SUPERSCRIPTS[+sign] ?? '⁻');
  return digits === '1' ? `10${power}` : `${digits}×10${power}`;
}

function plain(value: number, decimals?: number): string {
  if (value === 0) return '0';
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals ?? 20 };
  return value.toLocaleString('en-US', digits).replace('-', '−');
}

export function numberText(value: number): string {
  return needsPower(Math.abs(value)) ? withPower(value) : plain(value);
}

/** The multiples of a round step, from the last at or below `low` to the first at or above `high`. */
function evenTicks(low: number, high: number, count: number, whole: boolean): number[] {
  const step = Math.max(whole ? 1 : 0, tickStep(low, high, count));
  const [first, last] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)];
  return range(first, last + 1).map((multiple) => tidy(multiple * step));
}

function logTicks(low: number, high: number, count: number, whole: boolean): number[] {
  const [from, to] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high / low);
  if (high < 4 * low) {
    const even = evenTicks(low, high, count, whole);
    if (even[0] > 0) return even;
  }
  const stride = Math.ceil(decades / (1.5 * count));
  const digits = 3 * decades <= 1.5 * count + 1 ? [1, 2, 5] : [1];
  const all = range(Math.floor(from / stride) * stride, to + stride, stride)
    .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
    .map((tick) => Math.min(Math.max(tick, Number.MIN_VALUE), Number.MAX_VALUE));
  return all.slice(
    all.findLastIndex((tick) => tick <= low * (1 + 1e-9)),
    all.findIndex((tick) => tick >= high * (1 - 1e-9)) + 1 || undefined,
  );
}

function endsOf({ values, kind, tight, whole }: AxisSpec): [number, number] | null {
  const log = kind === 'log';
  const [low, high] = extent(values, (value) =>
    Number.isFinite(value) && (!log || value > 0) ? value : undefined,
  );
  if (low === undefined) return null;
  if (high - low <= SAME * Math.abs(high) + 1e-300) {
    if (log) return [low / 2, 2 * high];
    if (Math.abs(high) < 1e-300) return [0, 1];
    const margin = Math.max(whole ? 1 : 0, Math.abs(high) / 10);
    return [low - margin, high + margin];
  }
  return [!log && !tight && low > 0 && low < high / 3 ? 0 : low, high];
}

/** @param count About how many steps between ticks there is room for. */
export function scaleOf(spec: AxisSpec, count: number): Scale {
  const { kind, tight, whole = false } = spec;
  const log = kind === 'log';
  const ends = endsOf(spec);
  if (!ends) return { ticks: [], share: () => 0 };
  const [low, high] = ends;
  const around = spec.ticks ?? (log ? logTicks : evenTicks)(low, high, count, whole);
  const inside = around.filter((tick) => tick >= low && tick <= high);
  const values = tight && inside.length > 1 ? inside : around;

  const place = log ? (value: number) => Math.log(Math.max(0, value)) : (value: number) => value;
  const from = place(Math.min(low, values[0]));
  const to = place(Math.max(high, values[values.length - 1]));
  const sizes = values.map(Math.abs);
  const powers = log ? sizes.some(needsPower) : needsPower(Math.max(...sizes));
  const decimals = Math.max(...values.map((value) => plain(value).split('.')[1]?.length ?? 0));
  return {
    ticks: values.map((value) => ({
      value,
      label: powers ? withPower(value) : plain(value, log ? undefined : decimals),
    })),
    share: (value) => Math.max(0, Math.min(1, (place(value) - from) / (to - from))),
  };
}

/** A log scale where the values are positive, and too far apart for a linear one to show the least. */
export function kindFor(values: Iterable<number>): ScaleKind {
  const [low = 0, high = 0] = extent(values);
  return low > 0 && high > 50 * low ? 'log' : 'linear';
}
