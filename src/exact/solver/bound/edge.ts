// A length past the window has the value of the one at its edge. Within a step, the window can copy
// whatever such a queue does: its own queue is shorter, but stays near the edge, and far from empty.
// The copy costs no more if prices and values never fall near the edge, which is arranged here.
import { InputError, LimitError } from '../../../model/errors.js';
import type { Bit, Model } from '../../../model/types.js';
import type { Window } from '../window.js';

/** A step is two slots at most, and a slot takes two jobs at most from a queue. */
const DEPTH = 4;

/** A cost is read at every length up to this, and then at lengths that double. */
const READ_WHOLE = 10_000;

function leastCostFrom(model: Model, from: number, capacity: number): number {
  const end = Math.min(capacity, 2 ** 52);
  let least = model.cost(from);
  let lastFall = 0;
  try {
    for (let length = from; length < end;) {
      length = Math.min(end, length < READ_WHOLE ? length + 1 : 2 * length);
      const cost = model.cost(length);
      lastFall = least - cost;
      least = Math.min(least, cost);
    }
  } catch (error) {
    // A cost may outgrow the floating-point numbers far past any likely length.
    if (!(error instanceof InputError)) throw error;
  }
  if (capacity === Infinity && lastFall > 1e-12 * Math.abs(model.cost(from)))
    throw new LimitError('the cost falls without end');
  return least;
}

/** The holding cost, but near an edge the least at that length or any above it. */
export function risingCost({ model, high }: Window): (length: number, station: Bit) => number {
  return (length, station) =>
    high[station] < model.capacity[station] && length >= high[station] - DEPTH
      ? leastCostFrom(model, length, model.capacity[station])
      : model.cost(length);
}

/** Lowers each value near an edge to the least between it and the edge. */
export function makeRising(window: Window, values: Float64Array): void {
  const { high, model, columns } = window;
  for (let cell = values.length - 1; cell >= 0; cell--) {
    const lengths = [Math.floor(cell / columns), cell % columns];
    [columns, 1].forEach((stride, station) => {
      const below = high[station] - lengths[station];
      if (high[station] < model.capacity[station] && below >= 1 && below <= DEPTH)
        values[cell] = Math.min(values[cell], values[cell + stride]);
    });
  }
}
