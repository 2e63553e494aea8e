// What a holding cost looks like, from its values. The shape decides which shortcuts are safe.
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import type { Model } from '../../model/types.js';

/** Every length up to this one is tried; later ones at ever larger steps. */
const EVERY_LENGTH = 4096;
const STEP = 1.1;
/** The values to try of a cost that depends on the slot. */
const MAX_VALUES = 2_000_000;
const ROUNDING = 1e-13;

export interface CostShape {
  /** From this length on the cost never falls, and is as high as before it. It may be `Infinity`. */
  readonly risesFrom: number;
  /** Whether the cost is convex and never falls. */
  readonly convex: boolean;
  /** The longest length at which the cost is known to be a number. */
  readonly definedTo: number;
  /** The largest size of the cost at a length, over the slots tried; null where it is no number. */
  sizeAt(length: number): number | null;
}

/** The named and polynomial costs take a length alone; a user's function is wrapped to take both. */
const isUsers = (model: Model<number>): boolean => model.cost.length > 1;

export function dependsOnSlot(model: Model<number>): boolean {
  return model.horizon !== null && isUsers(model);
}

function valueAt(model: Model<number>, length: number, t: number): number | null {
  try {
    const value = model.cost(length, t);
    return Number.isFinite(value) ? value : null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function lengthsUpTo(longest: number): number[] {
  const lengths = [0];
  for (let length = 0; length < longest; lengths.push(length))
    length = Math.min(longest, length < EVERY_LENGTH ? length + 1 : Math.ceil(length * STEP));
  return lengths;
}

/** At most `most` slots, evenly spread, with the first and the last. */
function slotsOf(model: Model<number>, most: number): number[] {
  const horizon = dependsOnSlot(model) ? (model.horizon ?? 1) : 1;
  const size = Math.min(horizon, Math.floor(most));
  return Array.from({ length: size }, (_, i) => Math.round((i * (horizon - 1)) / (size - 1 || 1)));
}

/** @param longest The longest queue that can occur. */
export function shapeOf(model: Model<number>, longest: number): CostShape {
  // A user's function may take time in proportion to the length.
  const lengths = lengthsUpTo(Math.min(longest, isUsers(model) ? 2 * LIMITS.length : 1e15));
  let [risesFrom, convex, definedTo] = [0, true, Infinity];
  for (const t of slotsOf(model, MAX_VALUES / lengths.length)) {
    let [peak, below, slope, rising] = [-Infinity, 0, 0, 0];
    for (const [i, length] of lengths.entries()) {
      const value = valueAt(model, length, t);
      if (value === null) {
        definedTo = Math.min(definedTo, lengths[i - 1] ?? -1);
        break;
      }
      const rounding = ROUNDING * Math.max(Math.abs(value), Math.abs(below));
      if (value < peak - rounding) rising = Infinity;
      else if (rising === Infinity) rising = length;
      if (i > 0) {
        const step = length - lengths[i - 1];
        convex &&= value - below >= slope * step - 10 * rounding * Math.min(step, 1000);
        slope = (value - below) / step;
      }
      [peak, below] = [Math.max(peak, value), value];
    }
    risesFrom = Math.max(risesFrom, rising);
  }

  const slots = slotsOf(model, 32);
  const sizeAt = (length: number): number | null => {
    let largest = 0;
    for (const t of slots) {
      const value = valueAt(model, Math.min(length, longest), t);
      if (value === null) return null;
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  };
  return { risesFrom, convex: convex && risesFrom === 0, definedTo, sizeAt };
}
