// Brings a scenario as people type it to the spelling that the model takes.
import { isPlainObject } from '../../model/checks.js';
import { InputError, show } from '../../model/errors.js';
import { SCENARIO_KEYS } from '../../model/scenario.js';
import { folded } from './names.js';

export const FILE_KEYS: readonly string[] = [...SCENARIO_KEYS, 'traces', 'slot'];

/** The key as the model spells it, or as typed if it is none of `known`. */
export function keyFor(typed: string, known: readonly string[]): string {
  return known.find((key) => folded(key) === folded(typed)) ?? typed;
}

export function withKnownKeys(
  object: Record<string, unknown>,
  known: readonly string[],
): Record<string, unknown> {
  const entries = new Map<string, unknown>();
  for (const [typed, value] of Object.entries(object)) {
    const key = keyFor(typed, known);
    if (entries.has(key)) throw new InputError(`${show(key)} is given twice. Keep one.`, key);
    entries.set(key, value);
  }
  return Object.fromEntries(entries);
}

export function numberOrWord(typed: string, whole: boolean): number | string {
  const text = typed.trim().replace(/^\u2212/, '-');
  if (/^(inf|infinity|unlimited)$/i.test(text)) return Infinity;
  const percent = text.endsWith('%') && !whole;
  let digits = (percent ? text.slice(0, -1).trim() : text).replace(/(?<=\d)_(?=\d)/g, '');
  if (/^[1-9]\d{0,2}(,\d{3})+$/.test(digits)) {
    // In a count the commas mark thousands. Elsewhere 1,500 could be either, and is refused.
    if (whole) digits = digits.replaceAll(',', '');
  } else if (!whole) digits = digits.replace(',', '.');
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits)) return text.toLowerCase();
  return percent ? Number((Number(digits) / 100).toPrecision(15)) : Number(digits);
}

/** YAML's older words for true and false, and those in quotes. */
export function yesNoOrWord(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (/^(true|yes|on)$/i.test(value.trim())) return true;
  return /^(false|no|off)$/i.test(value.trim()) ? false : value;
}

function tidy(value: unknown, whole: boolean): unknown {
  if (typeof value === 'string') return numberOrWord(value, whole);
  if (Array.isArray(value)) return value.map((item) => tidy(item, whole));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key.trim().toLowerCase(), tidy(item, false)]),
  );
}

const COUNTS = ['initial', 'horizon', 'capacity', 'requests', 'stations'];

/** Reads numbers in quotes, decimal commas, percentages, and words in any letter case. */
export function tidyValue(key: string, value: unknown): unknown {
  if (key === 'door') return yesNoOrWord(value);
  return key === 'traces' || key === 'slot' ? value : tidy(value, COUNTS.includes(key));
}
