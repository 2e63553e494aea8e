import { openingCost, readyLengths, sum, systemOf, upTo } from '../differential/system.js';

/**
 * Two numbers that the long-run optimum of limited buffers lies between: the least and the most
 * that a slot of plain value iteration adds. Half of each step is held back, against periods.
 */
export function bracketed(scenario) {
  const system = systemOf(scenario);
  const width = system.capacity[1] + 1;
  const indexOf = ([first, second]) => first * width + second;
  const pairs = upTo((system.capacity[0] + 1) * width).map((i) => [
    Math.floor(i / width),
    i % width,
  ]);
  const costs = pairs.map((queues) => openingCost(system, queues));
  const laws = pairs.map((queues) =>
    readyLengths(system, queues).map(([at, p]) => [indexOf(at), p]),
  );
  const moves = pairs.map((ready) =>
    [[null, null], ...(ready[0] ? [[1, null]] : []), ...(ready[1] ? [[null, 0]] : [])]
      .map((to) => system.move(ready, to))
      .map(({ queues, paid }) => [indexOf(queues), paid]),
  );
  for (let values = costs, slot = 0; ; slot++) {
    const decided = moves.map((all) => Math.min(...all.map(([at, paid]) => paid + values[at])));
    const added = laws.map(
      (law, i) => costs[i] + sum(law.map(([at, p]) => p * decided[at])) - values[i],
    );
    const [low, high] = [Math.min(...added), Math.max(...added)];
    if (high - low < 1e-9 * high || slot === 20_000) return [low, high];
    values = values.map((value, i) => value + (added[i] - low) / 2);
  }
}
