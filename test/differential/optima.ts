// The best that two stations can do, found plainly: with full sight, and by trying every policy.
import { openingCost, product, readyLengths, sum, upTo } from './system.js';

const ACTIONS = [
  [null, null],
  [1, null],
  [null, 0],
  [1, 0],
];

const movesFrom = (system, ready) =>
  ACTIONS.filter((to) => to.every((at, i) => at === null || ready[i] > 0)).map((to) =>
    system.move(ready, to),
  );

/** The centralized optimum over the horizon, by backward induction over all that can be reached. */
export function horizonOptimum(system) {
  const [nodes, decisions] = [new Map(), new Map()];
  let frontier = [];
  const nodeAt = (queues, first) => {
    const key = queues[0] * 1e6 + queues[1];
    if (!nodes.has(key)) frontier.push(nodes.set(key, { queues, first, value: 0 }).get(key));
    return nodes.get(key);
  };
  const decisionAt = (ready, first) => {
    const key = ready[0] * 1e6 + ready[1];
    if (!decisions.has(key)) {
      const moves = movesFrom(system, ready).map(({ queues, paid }) => ({
        paid,
        node: nodeAt(queues, first + 1),
      }));
      decisions.set(key, { first, moves, value: 0 });
    }
    return decisions.get(key);
  };
  const start = product(system.priors).map(([queues, chance]) => [nodeAt(queues, 0), chance]);
  for (let t = 0; t < system.horizon; t++) {
    const met = frontier;
    frontier = [];
    for (const node of met) {
      const all = readyLengths(system, node.queues);
      node.decisions = all.map(([ready]) => decisionAt(ready, t));
      node.chances = all.map(([, chance]) => chance);
    }
  }

  const [allNodes, allDecisions] = [[...nodes.values()], [...decisions.values()]];
  for (let t = system.horizon - 1; t >= 0; t--) {
    const weight = system.weight(t);
    for (const decision of allDecisions) {
      if (decision.first > t) break;
      let best = Infinity;
      for (const { paid, node } of decision.moves)
        best = Math.min(best, weight * paid + node.value);
      decision.value = best;
    }
    for (const node of allNodes) {
      if (node.first > t) break;
      if (node.cost === undefined || system.holding.length > 1)
        node.cost = openingCost(system, node.queues, t);
      let value = weight * node.cost;
      for (let k = 0; k < node.chances.length; k++)
        value += node.chances[k] * node.decisions[k].value;
      node.value = value;
    }
  }
  return sum(start.map(([{ value }, chance]) => chance * value));
}

// Fixed-point numbers with so many digits that nothing needs care.
const BITS = 1400n;
const ONE = 1n << BITS;
const exactly = (value) => BigInt(Math.round(value * 2 ** 300)) << (BITS - 300n);
const times = (a, b) => (a * b) >> BITS;
const rounded = (value) => Number(value >> (BITS - 300n)) / 2 ** 300;

/** Solves a system whose rows end in their right sides, and whose diagonal dominates. */
function solved(rows) {
  const size = rows.length;
  for (let k = 0; k < size; k++) {
    const inverse = (ONE << BITS) / rows[k][k];
    rows[k] = rows[k].map((entry) => times(entry, inverse));
    for (const row of rows.filter((row, i) => i !== k && row[k] !== 0n)) {
      const factor = row[k];
      for (let j = k; j <= size; j++) if (rows[k][j] !== 0n) row[j] -= times(factor, rows[k][j]);
    }
  }
  return rows.map((row) => row[size]);
}

/**
 * The centralized optimum of small buffers, by discounted policy iteration. The long run is a
 * discount within 2⁻⁴⁰⁰ of 1, which makes several closed classes no special case.
 */
export function endlessOptimum(system) {
  const ending = system.discount === 1 ? ONE >> 400n : ONE - exactly(system.discount);
  const width = system.capacity[1] + 1;
  const indexOf = ([first, second]) => first * width + second;
  const pairs = upTo((system.capacity[0] + 1) * width).map((i) => [
    Math.floor(i / width),
    i % width,
  ]);
  const laws = pairs.map((queues) => {
    const law = readyLengths(system, queues).map(([ready, p]) => [indexOf(ready), exactly(p)]);
    const total = law.reduce((all, [, chance]) => all + chance, 0n);
    return law.map(([ready, chance]) => [ready, (chance << BITS) / total]);
  });
  const moves = pairs.map((ready) =>
    movesFrom(system, ready).map(({ queues, paid }) => [indexOf(queues), exactly(paid)]),
  );
  const policy = moves.map(([keep]) => keep);
  for (;;) {
    const values = solved(
      pairs.map((queues, i) => {
        const row = [
          ...pairs.map((_, j) => (i === j ? ONE : 0n)),
          exactly(openingCost(system, queues)),
        ];
        for (const [ready, chance] of laws[i]) {
          row[policy[ready][0]] -= times(ONE - ending, chance);
          row[pairs.length] += times(chance, policy[ready][1]);
        }
        return row;
      }),
    );
    const valueOf = ([next, paid]) => paid + times(ONE - ending, values[next]);
    let changed = false;
    moves.forEach((all, ready) => {
      for (const move of all)
        if (valueOf(move) < valueOf(policy[ready]) - (ONE >> 300n))
          [policy[ready], changed] = [move, true];
    });
    if (changed) continue;
    const scale = system.discount === 1 ? ending : ONE;
    return sum(
      product(system.priors).map(([at, p]) => p * rounded(times(scale, values[indexOf(at)]))),
    );
  }
}

const subsetsOf = (values) =>
  values.reduce((all, value) => all.flatMap((subset) => [subset, [...subset, value]]), [[]]);

/**
 * The cost of the best decentralized policy: after each history of actions, it tries every pair of
 * sets of ready lengths at which to send. In the last slot, sending cannot pay.
 */
export function decentralizedOptimum(system) {
  const from = (t, law) => {
    const held = sum(law.map(([queues, mass]) => mass * openingCost(system, queues, t)));
    if (t === system.horizon - 1 || law.length === 0) return system.weight(t) * held;
    const merged = new Map();
    for (const [queues, mass] of law) {
      for (const [ready, chance] of readyLengths(system, queues))
        merged.set(`${ready}`, [ready, (merged.get(`${ready}`)?.[1] ?? 0) + mass * chance]);
    }
    const all = [...merged.values()];
    const sets = [0, 1].map((i) =>
      subsetsOf([...new Set(all.map(([ready]) => ready[i]))].filter(Boolean)),
    );
    const branch = (sending, to) => {
      const moved = all
        .filter(([ready]) => to.every((at, i) => sending[i].includes(ready[i]) === (at !== null)))
        .map(([ready, mass]) => [system.move(ready, to), mass]);
      const paid = sum(moved.map(([move, mass]) => mass * move.paid));
      const next = moved.map(([move, mass]) => [move.queues, mass]);
      return system.weight(t) * paid + from(t + 1, next);
    };
    const costs = sets[0].flatMap((first) =>
      sets[1].map((second) => sum(ACTIONS.map((to) => branch([first, second], to)))),
    );
    return system.weight(t) * held + Math.min(...costs);
  };
  return from(0, product(system.priors));
}
