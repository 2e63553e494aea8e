// The thresholds and successors that are best for one distribution of the ready lengths. Two
// thresholds cut the lengths into four rectangles, so prefix sums price all thresholds at once.
import { perStation, type Pair } from '../../../model/types.js';
import { sumOf, type Window } from '../window.js';
import { nodeOf, type Future, type Node } from './node.js';

/** Lengths at either end with less than this share of a distribution are passed over. */
const NEGLIGIBLE = 1e-8;

/** A range of rows or columns of the window. */
interface Span {
  readonly from: number;
  readonly count: number;
}

function spanOf(marginal: Float64Array): Span {
  const least = NEGLIGIBLE * sumOf(marginal);
  const from = marginal.findIndex((mass) => mass >= least);
  return { from, count: marginal.findLastIndex((mass) => mass >= least) - from + 1 };
}

/** The cells in which `actions` can occur, walked away from the corner that they always hold. */
interface Corner {
  readonly columns: number;
  readonly masses: number[];
  readonly afters: number[];
  /** The pair of thresholds whose rectangle ends at this cell. */
  readonly pairs: number[];
  readonly paid: number[];
}

function cornerOf(window: Window, law: Float64Array, spans: Pair<Span>, actions: number): Corner {
  const [rows, columns] = spans.map(({ from, count }, station) => {
    const places = Array.from({ length: count }, (_, place) => place);
    if (((actions >> station) & 1) === 0) return places;
    return places.reverse().filter((place) => window.low[station] + from + place > 0);
  });
  const corner: Corner = { columns: columns.length, masses: [], afters: [], pairs: [], paid: [] };
  for (const row of rows) {
    for (const column of columns) {
      const cell = (spans[0].from + row) * window.columns + spans[1].from + column;
      corner.masses.push(law[cell]);
      corner.afters.push(window.after[actions][cell]);
      corner.paid.push(window.paid[actions][cell]);
      corner.pairs.push(
        (row + 1 - (actions & 1)) * (spans[1].count + 1) + column + 1 - (actions >> 1),
      );
    }
  }
  return corner;
}

/** For each pair of thresholds, the least cost of the rectangle of `corner` and the successor with it. */
function priceRectangles(
  { columns, masses, afters, pairs, paid }: Corner,
  { values, weight, discount }: Future,
  totals: Float64Array,
): Int32Array {
  const least = new Float64Array(masses.length).fill(Infinity);
  const successors = new Int32Array(totals.length).fill(-1);
  const above = new Float64Array(columns);
  for (let node = 0; node < values.length; node++) {
    const later = values[node];
    above.fill(0);
    for (let at = 0; at < masses.length;) {
      let inRow = 0;
      for (let column = 0; column < columns; column++, at++) {
        inRow += masses[at] * (weight * paid[at] + discount * later[afters[at]]);
        const sum = (above[column] += inRow);
        if (sum < least[at]) {
          least[at] = sum;
          successors[pairs[at]] = sum === 0 ? -1 : node;
        }
      }
    }
  }
  for (let at = 0; at < masses.length; at++) totals[pairs[at]] += least[at];
  return successors;
}

/** For actions that the distribution never gives: the best successor just past the thresholds. */
function successorNear(
  window: Window,
  { values }: Future,
  thresholds: Pair<number>,
  actions: number,
): number {
  const ready = window.index(thresholds[0] - 1 + (actions & 1), thresholds[1] - 1 + (actions >> 1));
  const cell = window.after[actions][ready];
  return values.reduce((best, later, node) => (later[cell] < values[best][cell] ? node : best), 0);
}

/** @param law By ready cell. It need not sum to 1, but must not be all 0. */
export function bestNode(window: Window, law: Float64Array, future: Future): Node {
  const marginals = window.marginals(law);
  const spans = perStation((station) => spanOf(marginals[station]));
  const width = spans[1].count + 1;
  const totals = new Float64Array((spans[0].count + 1) * width);
  const successors = [0, 1, 2, 3].map((actions) =>
    priceRectangles(cornerOf(window, law, spans, actions), future, totals),
  );
  const shortest = perStation((station) => window.low[station] + spans[station].from);
  let best = totals.length - 1;
  for (let pair = best; pair >= 0; pair--) {
    const allowed = shortest[0] + Math.floor(pair / width) > 0 && shortest[1] + (pair % width) > 0;
    if (allowed && totals[pair] < totals[best] - 1e-12 * Math.abs(totals[best])) best = pair;
  }
  const places = [Math.floor(best / width), best % width];
  const lengths = perStation((station) => shortest[station] + places[station]);
  return nodeOf(
    perStation((station) => (places[station] < spans[station].count ? lengths[station] : Infinity)),
    successors.map((byPair, actions) =>
      byPair[best] >= 0 ? byPair[best] : successorNear(window, future, lengths, actions),
    ),
  );
}
