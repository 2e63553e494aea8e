// Flags' texts as values. What they mean is checked by the code that takes them.
import { availableParallelism } from 'node:os';
import type { CompareSettings } from '../experiments/settings.js';
import { refuse, wholeNumber } from '../model/checks.js';
import { show } from '../model/errors.js';
import { duration, UNITS } from '../node/duration.js';
import { numberOrWord } from '../node/files/spelling.js';
import type { Flags } from './options.js';

const MAX_THREADS = 256;

/** The flags among `readers` that were given, each read by its reader. */
export function valuesOf(
  flags: Flags,
  readers: Record<string, (text: string, key: string) => unknown>,
): Record<string, unknown> {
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
  if (typeof share === 'number' && share >= 0.00001 && share <= 0.5) return share;
  refuse(
    key,
    `${show(text)} is not allowed. Give a share of the cost from 0.001% to 50%, such as 1%.`,
  );
}

export function settingsFrom(flags: Flags): CompareSettings {
  return valuesOf(flags, {
    method: asText,
    engine: asText,
    slots: asCount,
    replications: asCount,
    precision: asShare,
    waits: asText,
    seed: asSeed,
    maxStates: asCount,
    decisionTimeout: asMilliseconds,
  });
}

export function threadsFrom({ threads }: Flags): number {
  if (threads === undefined) return availableParallelism();
  return wholeNumber(1, MAX_THREADS)(asCount(String(threads)), 'threads');
}

export function queueFrom({ queue = 'tacit' }: Flags): string {
  if (/^[\w-]+$/.test(String(queue))) return String(queue);
  refuse('queue', `${show(queue)} is not a name. Use letters, digits and hyphens.`);
}
