import { closest, distance } from 'fastest-levenshtein';
import { count, InputError, show } from './errors.js';

/** Reads one value. `path` is where it stood, such as `arrival[1]`. */
export type Check<T> = (value: unknown, path: string) => T;

export function refuse(path: string, problem: string): never {
  throw new InputError(`${path}: ${problem}`, /^\w+/.exec(path)?.[0]);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** "Did you mean" where one of `known` is near `word`, else the whole list. */
export function suggest(word: string, known: readonly string[]): string {
  const typed = word.slice(0, 40).toLowerCase();
  const lower = known.map((name) => name.toLowerCase());
  const nearest = closest(typed, lower);
  return distance(typed, nearest) <= Math.max(2, nearest.length / 2)
    ? `Did you mean "${known[lower.indexOf(nearest)]}"?`
    : `Use one of: ${known.join(', ')}.`;
}

export function checkKeys(object: object, known: readonly string[], path?: string): void {
  for (const key of Object.keys(object)) {
    if (known.includes(key)) continue;
    const problem = `unknown key ${show(key)}. ${suggest(key, known)}`;
    if (path) refuse(path, problem);
    throw new InputError(problem, key);
  }
}

export function wholeNumber(min: number, max: number): Check<number> {
  return (value, path) => {
    if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) {
      return value + 0; // turns -0 into 0
    }
    refuse(
      path,
      `${show(value)} is not allowed. Give a whole number from ${count(min)} to ${count(max)}.`,
    );
  };
}

export function numberIn(min: number, max: number): Check<number> {
  return (value, path) => {
    if (typeof value === 'number' && value >= min && value <= max) return value + 0;
    refuse(path, `${show(value)} is not allowed. Give a number from ${min} to ${max}.`);
  };
}

export const probability: Check<number> = (value, path) => {
  if (typeof value === 'number' && value >= 0 && value <= 1) return value + 0;
  const percent = typeof value === 'number' && value >= 2 && value <= 100;
  const fix = percent
    ? `For ${value}%, write ${Number((value / 100).toPrecision(12))}.`
    : 'Give a number such as 0.4.';
  refuse(path, `${show(value)} is not a probability from 0 to 1. ${fix}`);
};

export const yesOrNo: Check<boolean> = (value, path) => {
  if (typeof value === 'boolean') return value;
  refuse(path, `${show(value)} is not allowed. Give true or false.`);
};

export function oneOf<T extends string>(choices: readonly T[]): Check<T> {
  return (value, path) => {
    if (choices.includes(value as T)) return value as T;
    refuse(
      path,
      `${show(value)} is not known. ${suggest(typeof value === 'string' ? value : '', choices)}`,
    );
  };
}

/** One value for all stations, or a list with one each. */
export function oneEach<T>(stations: number, check: Check<T>): Check<readonly T[]> {
  return (value, path) => {
    if (!Array.isArray(value)) return Object.freeze(Array<T>(stations).fill(check(value, path)));
    if (value.length !== stations) {
      const or = value.length < 2 ? '' : `, or set stations to ${value.length}`;
      refuse(
        path,
        `has ${count(value.length)} values, but there are ${count(stations)} stations. Give one value for all, or one each${or}.`,
      );
    }
    return listOf(check)(value, path);
  };
}

export function listOf<T>(check: Check<T>): Check<readonly T[]> {
  return (value, path) => {
    if (!Array.isArray(value))
      refuse(path, `${show(value)} is not a list. Write it as [a, b, ...].`);
    return Object.freeze(Array.from(value, (item, index) => check(item, `${path}[${index}]`)));
  };
}

/** Checks `object[key]`, or gives `fallback` where the key is left out. */
export function optional<T, F>(object: object, key: string, check: Check<T>, fallback: F): T | F {
  const value = (object as Record<string, unknown>)[key];
  return value === undefined || value === null ? fallback : check(value, key);
}

export function hasMethods(value: unknown, names: readonly string[]): boolean {
  return (
    typeof value === 'object' &&
    value !== null &&
    names.every((name) => typeof (value as Record<string, unknown>)[name] === 'function')
  );
}

/** A delay, up to the longest that a timer takes. */
export const milliseconds: Check<number> = numberIn(1, 2 ** 31 - 1);
