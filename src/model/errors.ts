import type { Whole } from './types.js';

/** Input that Tacit cannot use. The message names the key and the fix. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  /** @param key The top-level scenario or option key at fault, where there is one. */
  constructor(
    message: string,
    readonly key?: string,
  ) {
    super(message);
  }
}

/** A valid question that is too large for the method asked. The message says what to do instead. */
export class LimitError extends InputError {
  override readonly name = 'LimitError';
}

/** A policy or a source broke its contract. `station` and `slot` are null where unknown. */
export class RunError<N extends number = 2> extends Error {
  override readonly name = 'RunError';
  readonly station: Whole<N> | null;

  constructor(
    station: number | null,
    readonly slot: number | null,
    readonly reason: string,
    options?: ErrorOptions,
  ) {
    const place = [station !== null && `station ${station}`, slot !== null && `slot ${slot}`]
      .filter(Boolean)
      .join(', ');
    super(place ? `${place}: ${reason}` : reason, options);
    this.station = station as Whole<N> | null;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Places whatever `who` threw at a station and a slot, keeping what a `RunError` already knows. */
export function blame(
  who: string,
  error: unknown,
  station: number | null,
  slot: number | null,
): RunError {
  return error instanceof RunError
    ? new RunError(error.station ?? station, slot ?? error.slot, error.reason, {
        cause: error.cause,
      })
    : new RunError(station, slot, `${who} threw: ${messageOf(error)}`, { cause: error });
}

/** A short rendering of any value, for a message. */
export function show(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (value instanceof Promise) return 'a promise';
  let text: string;
  try {
    const quoted = typeof value === 'string' || typeof value === 'object';
    text = quoted ? JSON.stringify(value) : String(value);
  } catch {
    return 'an object';
  }
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** A whole number with thousands separators, whatever the machine's locale. */
export function count(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}
