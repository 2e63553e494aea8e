import { expect, test } from 'vitest';
import { Budget } from '../../src/exact/budget.js';
import { Aggregation } from '../../src/exact/long-run/aggregation.js';
import { eliminate, workspaceFor } from '../../src/exact/long-run/eliminate.js';
import { Reduction } from '../../src/exact/long-run/reduction.js';
import { generator } from '../../src/model/random.js';

/** A random chain on a square of lengths, with `depth` states at each point. */
function randomGraph(seed, side, depth, reach, switching = 1) {
  const random = generator(seed, 'arrivals', 0);
  const size = side * side * depth;
  const place = (state) => [state % side, Math.floor(state / side) % side];
  const near = (length) =>
    Math.min(Math.max(length + Math.floor(random() * (2 * reach + 1)) - reach, 0), side - 1);
  const rows = Array.from({ length: size }, (_, state) => {
    const [x, y] = place(state);
    const layer = state - x - side * y;
    const stateAt = (a, b) =>
      layer + Math.min(Math.max(a, 0), side - 1) + side * Math.min(Math.max(b, 0), side - 1);
    const steps = [stateAt(x - 1, y), stateAt(x + 1, y), stateAt(x, y - 1), stateAt(x, y + 1)];
    while (random() < 0.6) steps.push(stateAt(near(x), near(y)));
    const row = steps.map((target) => [target, (0.1 + random()) / steps.length / 3]);
    row.push([(state + side * side) % size, (switching * (0.1 + random())) / 3]);
    return row.filter(([target]) => target !== state);
  });
  let entries = 0;
  return {
    size,
    starts: Int32Array.from([0, ...rows.map((row) => (entries += row.length))]),
    targets: Int32Array.from(rows.flat(), ([target]) => target),
    chances: Float64Array.from(rows.flat(), ([, chance]) => chance),
    lengths: [0, 1].map((at) => Int32Array.from(rows, (_, state) => place(state)[at])),
  };
}

function forEachEntry({ size, starts, targets, chances }, visit) {
  for (let state = 0; state < size; state++) {
    for (let entry = starts[state]; entry < starts[state + 1]; entry++)
      visit(state, targets[entry], chances[entry]);
  }
}

test.each([
  [1, 1, 1],
  [3, 2, 1],
  [20, 1, 1],
  [14, 1, 6],
  [9, 5, 2],
])('the laws balance on a side of %d, %d deep, with steps of %d', (side, depth, reach) => {
  const graph = randomGraph(side, side, depth, reach);
  const reduction = new Reduction(
    graph,
    [...new Set([0, side >> 1, graph.size - 1])],
    new Budget(),
    true,
  );
  const masses = reduction.stationary();
  const costs = masses.map((_, state) => state % 7);
  const mean = masses.reduce((sum, mass, state) => sum + mass * costs[state], 0);
  const values = reduction.relativeValues(costs.map((cost) => cost - mean));
  const netFlow = new Float64Array(graph.size);
  const drift = costs.map((cost) => cost - mean);
  forEachEntry(graph, (state, target, chance) => {
    netFlow[state] -= masses[state] * chance;
    netFlow[target] += masses[state] * chance;
    drift[state] += chance * (values[target] - values[state]);
  });
  expect(masses.reduce((sum, mass) => sum + mass)).toBeCloseTo(1, 12);
  expect(Math.max(...netFlow.map((flow, state) => Math.abs(flow) / masses[state]))).toBeLessThan(
    1e-12,
  );
  expect(Math.max(...drift.map(Math.abs))).toBeLessThan(1e-7);
});

test.each([5, 6, 37, 64])('the WebAssembly kernel equals its twin on a block of %d', (size) => {
  const [withKernel, without] = [true, false].map((kernel) => {
    const workspace = workspaceFor(size, kernel);
    const random = generator(size, 'arrivals', 0);
    for (let at = 0; at < size * size; at++) workspace.matrix[at] = Math.max(0, random() - 0.4);
    eliminate(workspace, size, size - 1);
    return workspace.matrix;
  });
  expect(withKernel.buffer.byteLength % 65_536).toBe(0); // it is WebAssembly's memory
  expect([...withKernel]).toEqual([...without]);
});

test('aggregation agrees with state reduction', () => {
  const graph = randomGraph(1, 8, 6, 2);
  const direct = new Reduction(graph, [0], new Budget()).stationary();
  const masses = Aggregation.of(graph, 0).solve(new Budget());
  expect(Math.max(...masses.map((mass, i) => Math.abs(mass / direct[i] - 1)))).toBeLessThan(1e-10);
});

test('aggregation gives up on a chain that changes its ways too rarely to see', () => {
  expect(Aggregation.of(randomGraph(1, 8, 6, 2, 1e-15), 0).solve(new Budget())).toBeNull();
});
