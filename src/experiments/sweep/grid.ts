// The points of a sweep: every combination of the values of its axes.
import { isPlainObject, refuse, suggest, wholeNumber } from '../../model/checks.js';
import { count, show } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import type { Scenario } from '../../model/scenario.js';

const MAX_POINTS = 100_000;

/** One number of the scenario or of a policy's name, and the values that it takes. */
export interface Axis {
  /** Such as `arrival`, `service[1]`, `arrival.poisson`, `cost.polynomial[2]` or `k`. */
  readonly name: string;
  /** The scenario's key; null for a word that only policies use. */
  readonly key: string | null;
  /** The station, or the place within the key's list; null for the whole key. */
  readonly index: number | null;
  readonly values: readonly number[];
}

const POISSON = 'arrival.poisson';
const PER_STATION = ['arrival', 'service', 'initial', 'capacity', POISSON];
const SINGLES = ['stations', 'horizon', 'discount', 'transferCost', 'lossCost'];
const LISTS = ['weights', 'cost.polynomial'];
const PATHS = [...PER_STATION, ...SINGLES, ...LISTS];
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

function unknownWord(word: string, parameters: readonly string[]): never {
  const use = /^\w+$/.test(word)
    ? ` A policy takes it in place of a number: threshold:${word}.`
    : '';
  refuse(
    'vary',
    `${show(word)} is not a number of the scenario, and no policy uses it. ${suggest(word, [...parameters, ...PATHS])}${use}`,
  );
}

function axisOf(text: string, parameters: readonly string[]): Axis {
  const parts = /^\s*([a-z_][\w.-]*?)(?:\[(\d+)\]|\.(\d+))?(\.poisson)?\s*=(.*)$/i.exec(text);
  if (!parts) refuse('vary', `${show(text)} is not a key with values. ${EXAMPLE}`);
  const [, word, bracketed, dotted, law = '', values] = parts;
  const path = word.replace(/^(transfer|loss)-c/, '$1C') + law;
  const place = bracketed ?? dotted;
  const index = place === undefined ? null : Number(place);
  if (!PATHS.includes(path)) {
    if (index !== null || !parameters.includes(path)) unknownWord(path, parameters);
    return { name: path, key: null, index, values: valuesOf(values) };
  }
  const fits = LISTS.includes(path) ? index !== null : index === null || PER_STATION.includes(path);
  if (!fits) {
    const fix = SINGLES.includes(path) ? path : `${path}[0] or ${path}[1]`;
    refuse('vary', `${show(text.split('=')[0])} is not one number. Write, for example, ${fix}.`);
  }
  const [key] = path.split('.');
  const name = index === null ? path : `${path}[${index}]`;
  return {
    name: name.replace(/(\.poisson)(\[\d+\])/, '$2$1'),
    key,
    index,
    values: valuesOf(values),
  };
}

export function sizeOf(axes: readonly Axis[]): number {
  return axes.reduce((points, { values }) => points * values.length, 1);
}

/**
 * Reads texts such as `arrival=0.05:0.49:0.02`.
 *
 * @param parameters The words that policies have in place of numbers.
 */
export function axesOf(texts: readonly string[], parameters: readonly string[] = []): Axis[] {
  if (texts.length === 0) refuse('vary', `is missing. ${EXAMPLE}`);
  const axes = texts.map((text) => axisOf(text, parameters));
  axes.forEach(({ key, index, name }, at) => {
    const overlaps = (other: Axis): boolean =>
      other.name === name ||
      (key !== null &&
        other.key === key &&
        (other.index === index || other.index === null || index === null));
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

function withItem(scenario: Record<string, unknown>, axis: Axis, value: unknown): unknown {
  const { key, index, name } = axis as Axis & { key: string; index: number };
  const old = scenario[key];
  if (PER_STATION.includes(key)) {
    const stations = wholeNumber(2, LIMITS.stations)(scenario.stations ?? 2, 'stations');
    if (index >= stations) {
      refuse(
        'vary',
        `there is no ${name}, as the ${count(stations)} stations are numbered from 0. Give a lower number, or more stations.`,
      );
    }
    const list = Array.isArray(old)
      ? old
      : Array(stations).fill(old ?? (key === 'initial' ? 0 : null));
    // A list of the wrong length is left for the scenario's own check.
    return index < list.length ? list.with(index, value) : list;
  }
  const list = isPlainObject(old) ? old.polynomial : old;
  if (!Array.isArray(list) || index >= list.length) {
    refuse('vary', `the scenario has no ${name}. Give the whole list in the scenario first.`);
  }
  return key === 'cost' ? { polynomial: list.with(index, value) } : list.with(index, value);
}

function entryOf({ name }: Axis, value: number): unknown {
  return name.endsWith('.poisson') ? { poisson: value } : value;
}

/** The keys that a point sets as a whole, so that the scenario need not give them. */
export function keysAt(axes: readonly Axis[], point: number): Record<string, unknown> {
  const values = coordinatesOf(axes, point);
  return Object.fromEntries(
    axes.flatMap((axis, at) =>
      axis.key !== null && axis.index === null ? [[axis.key, entryOf(axis, values[at])]] : [],
    ),
  );
}

export function scenarioAt(
  base: Scenario<number>,
  axes: readonly Axis[],
  point: number,
): Scenario<number> {
  // Whole keys come first, as one station's value needs the number of stations.
  const scenario: Record<string, unknown> = { ...base, ...keysAt(axes, point) };
  coordinatesOf(axes, point).forEach((value, at) => {
    const axis = axes[at];
    if (axis.key !== null && axis.index !== null)
      scenario[axis.key] = withItem(scenario, axis, entryOf(axis, value));
  });
  return scenario as unknown as Scenario<number>;
}
