// What a holding cost looks like, from its values. The shape decides which shortcuts are safe.
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import type { Model } from '../../model/types.js';

/** A fine scan tries every length up to this one, and later ones at ever larger steps. */
const FINE = { every: 4096, step: 1.1 };
/** A cost that depends on the slot gets the fine scan in some slots, and this one in many more. */
const COARSE = { every: 4, step: 2 };
/** The most values that each kind of scan tries. */
const MAX_VALUES = 1_000_000;
const ROUNDING = 1e-13;

export interface CostShape {
  /** From this length on the cost never falls, and is as high as before it. It may be `Infinity`. */
  readonly risesFrom: number;
  /** Whether the cost is convex and never falls. */
  readonly convex: boolean;
  /** Whether the length makes no difference. */
  readonly flat: boolean;
  /** The longest length at which the cost is known to be a number. */
  readonly definedTo: number;
  /** The size of the cost at a length, in a slot where that is largest; null where it is no number. */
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

function lengthsUpTo(longest: number, { every, step }: typeof FINE): number[] {
  const lengths = [0];
  for (let length = 0; length < longest; lengths.push(length))
    length = Math.min(longest, length < every ? length + 1 : Math.ceil(length * step));
  return lengths;
}

/** At most `most` slots, evenly spread, with the first and the last. */
function slotsOf(model: Model<number>, most: number): number[] {
  const horizon = dependsOnSlot(model) ? (model.horizon ?? 1) : 1;
  const size = Math.min(horizon, Math.floor(most));
  return Array.from({ length: size }, (_, i) => Math.round((i * (horizon - 1)) / (size - 1 || 1)));
}

interface Scan extends Omit<CostShape, 'sizeAt'> {
  /** The slot in which the cost is largest in size, at about this length. */
  costliestSlot(length: number): number;
}

function scan(model: Model<number>, lengths: readonly number[]): Scan {
  let [risesFrom, convex, flat, definedTo] = [0, true, true, Infinity];
  const [sizes, slots] = [new Float64Array(lengths.length), new Float64Array(lengths.length)];
  for (const t of slotsOf(model, MAX_VALUES / lengths.length)) {
    let [peak, below, slope, rising] = [-Infinity, 0, 0, 0];
    for (let i = 0; i < lengths.length; i++) {
      const value = valueAt(model, lengths[i], t);
      if (value === null) {
        definedTo = Math.min(definedTo, lengths[i - 1] ?? -1);
        flat = false;
        sizes.fill(Infinity, i);
        slots.fill(t, i);
        break;
      }
      if (Math.abs(value) > sizes[i]) [sizes[i], slots[i]] = [Math.abs(value), t];
      const rounding = ROUNDING * Math.max(Math.abs(value), Math.abs(below));
      if (value < peak - rounding) rising = Infinity;
      else if (rising === Infinity) rising = lengths[i];
      if (i > 0) {
        const step = lengths[i] - lengths[i - 1];
        convex &&= value - below >= slope * step - 10 * rounding * Math.min(step, 1000);
        flat &&= value === below;
        slope = (value - below) / step;
      }
      peak = Math.max(peak, value);
      below = value;
    }
    risesFrom = Math.max(risesFrom, rising);
  }
  const costliestSlot = (length: number): number =>
    slots[lengths[length] === length ? length : lengths.findLastIndex((tried) => tried <= length)];
  return { risesFrom, convex: convex && risesFrom === 0, flat, definedTo, costliestSlot };
}

/** @param longest The longest queue that can occur. */
export function shapeOf(model: Model<number>, longest: number): CostShape {
  // A user's function may take time in proportion to the length.
  const last = Math.min(longest, isUsers(model) ? 2 * LIMITS.length : 1e15);
  const fine = lengthsUpTo(last, FINE);
  const skipsSlots = dependsOnSlot(model) && (model.horizon ?? 0) * fine.length > MAX_VALUES;
  const scans = [fine, ...(skipsSlots ? [lengthsUpTo(last, COARSE)] : [])].map((lengths) =>
    scan(model, lengths),
  );
  return {
    risesFrom: Math.max(...scans.map(({ risesFrom }) => risesFrom)),
    convex: scans.every(({ convex }) => convex),
    flat: scans.every(({ flat }) => flat),
    definedTo: Math.min(...scans.map(({ definedTo }) => definedTo)),
    sizeAt(wanted) {
      const length = Math.min(wanted, longest);
      let largest = 0;
      for (const { costliestSlot } of scans) {
        const value = valueAt(model, length, dependsOnSlot(model) ? costliestSlot(length) : 0);
        if (value === null) return null;
        largest = Math.max(largest, Math.abs(value));
      }
      return largest;
    },
  };
}
