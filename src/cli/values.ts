// Flags' texts as values. What they mean is checked by the code that takes them.
import { availableParallelism } from 'node:os';
import {
  PRECISION,
  SETTING_KEYS,
  SETTINGS,
  type CompareSettings,
  type FlagValue,
} from '../experiments/settings.js';
import { refuse, wholeNumber } from '../model/checks.js';
import { show } from '../model/errors.js';
import { duration, UNITS } from '../node/duration.js';
import { numberOrWord } from '../node/files/spelling.js';
import type { Flags } from './options.js';

const MAX_THREADS = 256;

type Reader = (text: string, key: string) => unknown;

/** The flags among `readers` that were given, each read by its reader. */
export function valuesOf(flags: Flags, readers: Record<string, Reader>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(readers).flatMap(([key, read]) => {
      const given = flags[key];
      return given === undefined
        ? []
        : [[key, typeof given === 'string' ? read(given, key) : given]];
    }),
  );
}

export const asCount = (text: string): unknown => numberOrWord(text, true);
export const asNumber = (text: string): unknown => numberOrWord(text, false);
export const asText = (text: string): string => text;

/** A number is a number, so that `--seed 7` shows as 7, but `007` stays the seed that it is. */
export const asSeed = (text: string): unknown =>
  String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;

/** A bare number is milliseconds. */
export function asMilliseconds(text: string, key: string): unknown {
  const number = numberOrWord(text, false);
  return typeof number === 'number' ? number : duration(text, key) / UNITS.ms;
}

function asShare(text: string, key: string): unknown {
  const share = asNumber(text);
  if (typeof share === 'number' && share >= PRECISION.least && share <= PRECISION.most)
    return share;
  refuse(
    key,
    `${show(text)} is not allowed. Give a share of the cost from ${100 * PRECISION.least}% to ${100 * PRECISION.most}%, such as 1%.`,
  );
}

const READERS: Readonly<Record<FlagValue, Reader>> = {
  name: asText,
  n: asCount,
  share: asShare,
  seed: asSeed,
  time: asMilliseconds,
};

export function settingsFrom(flags: Flags): CompareSettings {
  const readers = SETTING_KEYS.map((key) => [key, READERS[SETTINGS[key].value ?? 'name']]);
  return valuesOf(flags, Object.fromEntries(readers));
}

export function threadsFrom({ threads }: Flags): number {
  if (threads === undefined) return availableParallelism();
  return wholeNumber(1, MAX_THREADS)(asCount(String(threads)), 'threads');
}

export function queueFrom({ queue = 'tacit' }: Flags): string {
  if (/^[\w-]+$/.test(String(queue))) return String(queue);
  refuse('queue', `${show(queue)} is not a name. Use letters, digits and hyphens.`);
}
