// The points of a sweep: every combination of the values of its axes.
import { isPlainObject, refuse, suggest } from '../../model/checks.js';
import { count, show } from '../../model/errors.js';
import type { Scenario } from '../../model/scenario.js';

const MAX_POINTS = 100_000;

/** One number of the scenario, and the values that it takes. */
export interface Axis {
  /** Such as `arrival`, `service[1]` or `cost.polynomial[2]`. */
  readonly name: string;
  readonly key: string;
  /** The place within the key's pair or list; null for the whole key. */
  readonly index: number | null;
  readonly values: readonly number[];
}

const PAIRS = ['arrival', 'service', 'initial', 'capacity'];
const SINGLES = ['horizon', 'transferCost', 'lossCost'];
const LISTS = ['weights', 'cost.polynomial'];
const EXAMPLE = 'Write it as arrival=0.1:0.4:0.05 (from, to, step) or arrival=0.1,0.2,0.4.';

function tooMany(points: number): never {
  refuse(
    'vary',
    `the grid has ${count(points)} points, and the limit is ${count(MAX_POINTS)}. Take larger steps.`,
  );
}

function numbersIn(text: string, separator: string): number[] {
  return text.split(separator).map((part) => {
    const value = part.trim() === '' ? NaN : Number(part);
    return Number.isFinite(value)
      ? value
      : refuse('vary', `${show(part)} is not a number. ${EXAMPLE}`);
  });
}

function valuesOf(text: string): number[] {
  if (!text.includes(':')) return [...new Set(numbersIn(text, ','))];
  const [from, to, step, extra] = numbersIn(text, ':');
  const steps = (to - from) / step;
  if (extra !== undefined || !(steps >= 0) || step === 0) {
    refuse('vary', `${show(text)} has no step that leads from its start to its end. ${EXAMPLE}`);
  }
  const length = Math.floor(steps + 1e-9) + 1;
  if (length > MAX_POINTS) tooMany(length);
  // Rounding gives 0.3, as a user would type it, where the sum is 0.30000000000000004.
  const decimals =
    12 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to), Math.abs(step))));
  const rounded = (value: number): number =>
    Number(value.toFixed(Math.max(0, Math.min(100, decimals))));
  return [...new Set(Array.from({ length }, (_, i) => rounded(from + i * step) + 0))];
}

function axisOf(text: string): Axis {
  const parts = /^\s*([a-z][a-z.-]*?)(?:\[(\d+)\]|\.(\d+))?\s*=(.*)$/i.exec(text);
  if (!parts) refuse('vary', `${show(text)} is not a key with values. ${EXAMPLE}`);
  const path = parts[1].replace(/-c/, 'C');
  const place = parts[2] ?? parts[3];
  const index = place === undefined ? null : Number(place);
  const paths = [...PAIRS, ...SINGLES, ...LISTS];
  if (!paths.includes(path))
    refuse('vary', `${show(path)} is not a number of the scenario. ${suggest(path, paths)}`);
  const fits = LISTS.includes(path)
    ? index !== null
    : index === null || (PAIRS.includes(path) && index < 2);
  if (!fits) {
    const fix = SINGLES.includes(path) ? path : `${path}[0] or ${path}[1]`;
    refuse('vary', `${show(text.split('=')[0])} is not one number. Write, for example, ${fix}.`);
  }
  const name = index === null ? path : `${path}[${index}]`;
  return { name, key: path.split('.')[0], index, values: valuesOf(parts[4]) };
}

export function sizeOf(axes: readonly Axis[]): number {
  return axes.reduce((points, { values }) => points * values.length, 1);
}

/** Reads texts such as `arrival=0.05:0.49:0.02`. */
export function axesOf(texts: readonly string[]): Axis[] {
  if (texts.length === 0) refuse('vary', `is missing. ${EXAMPLE}`);
  const axes = texts.map(axisOf);
  axes.forEach(({ key, index, name }, at) => {
    const overlaps = (other: Axis): boolean =>
      other.key === key && (other.index === index || other.index === null || index === null);
    if (axes.slice(0, at).some(overlaps)) refuse('vary', `${name} is varied twice. Keep one.`);
  });
  if (sizeOf(axes) > MAX_POINTS) tooMany(sizeOf(axes));
  return axes;
}

/** Each axis's value at a point. The last axis changes fastest. */
export function coordinatesOf(axes: readonly Axis[], point: number): number[] {
  return axes.map(
    ({ values }, at) => values[Math.floor(point / sizeOf(axes.slice(at + 1))) % values.length],
  );
}

export function describePoint(axes: readonly Axis[], point: number): string {
  return coordinatesOf(axes, point)
    .map((value, at) => `${axes[at].name} ${value}`)
    .join(', ');
}

function withItem({ key, name }: Axis, old: unknown, index: number, value: number): unknown {
  if (PAIRS.includes(key)) {
    const both = old ?? (key === 'initial' ? 0 : null);
    return (Array.isArray(old) ? old : [both, both]).with(index, value);
  }
  const list = isPlainObject(old) ? old.polynomial : old;
  if (!Array.isArray(list) || index >= list.length) {
    refuse('vary', `the scenario has no ${name}. Give the whole list in the scenario first.`);
  }
  return key === 'cost' ? { polynomial: list.with(index, value) } : list.with(index, value);
}

export function scenarioAt(base: Scenario, axes: readonly Axis[], point: number): Scenario {
  const scenario: Record<string, unknown> = { ...base };
  coordinatesOf(axes, point).forEach((value, at) => {
    const { key, index } = axes[at];
    scenario[key] = index === null ? value : withItem(axes[at], scenario[key], index, value);
  });
  return scenario as unknown as Scenario;
}
