// A policy's cost by plain enumeration and by plain Gaussian elimination.
import { openingCost, product, readyLengths, sum } from './system.js';

/** The chain of a policy, built as it is asked for. Jobs beyond `longest` are dropped. */
function chainOf(system, policy, longest) {
  let work = 0;
  const [nodes, numbers, decisions] = [[], new Map(), new Map()];
  const numberOf = (state, lengths) => {
    const queues = longest ? lengths.map((length, i) => Math.min(length, longest[i])) : lengths;
    const stateKey = JSON.stringify(state);
    const key = stateKey + queues;
    if (!numbers.has(key)) numbers.set(key, nodes.push({ state, stateKey, queues }) - 1);
    return numbers.get(key);
  };
  const decided = ({ state, stateKey }, ready) => {
    const key = stateKey + ready;
    if (!decisions.has(key)) {
      const outcomes = policy.outcomes(state, ready).map(({ to, chance, state: next }) => {
        const { queues, paid } = system.move(ready, to);
        return { target: numberOf(next, queues), chance, paid };
      });
      decisions.set(key, outcomes);
      work += 30 * outcomes.length;
    }
    return decisions.get(key);
  };
  const rowOf = (node) => {
    const row = { targets: new Map(), paid: 0 };
    for (const [ready, likelihood] of readyLengths(system, node.queues)) {
      for (const { target, chance, paid } of decided(node, ready)) {
        work++;
        row.targets.set(target, (row.targets.get(target) ?? 0) + likelihood * chance);
        row.paid += likelihood * chance * paid;
      }
    }
    return row;
  };
  return {
    nodes,
    work: () => work,
    start: product(system.priors).map(([queues, p]) => [numberOf(policy.start, queues), p]),
    row: (number) => (nodes[number].row ??= rowOf(nodes[number])),
    cost(number, t) {
      return openingCost(system, nodes[number].queues, t) + this.row(number).paid;
    },
  };
}

/**
 * The expected total as `cost`, and as `scale` the same with every cost taken positive. Null where
 * that takes more than `maxWork`.
 */
export function horizonCost(system, policy, maxWork = Infinity) {
  const chain = chainOf(system, policy);
  let [law, cost, scale] = [new Map(chain.start), 0, 0];
  for (let t = 0; t < system.horizon; t++) {
    const next = new Map();
    for (const [number, mass] of law) {
      if (chain.work() > maxWork) return null;
      const term = system.weight(t) * mass * chain.cost(number, t);
      [cost, scale] = [cost + term, scale + Math.abs(term)];
      for (const [target, chance] of chain.row(number).targets)
        next.set(target, (next.get(target) ?? 0) + mass * chance);
    }
    law = next;
  }
  return { cost, scale };
}

/** The chance a slot of ending a run that stands for the long run. */
const ENDING = 1e-200;

/**
 * The long-run mean or the discounted sum, from the expected visits to each state until the run
 * ends. States are numbered as they are met, so the matrix is a band. Null past `maxWork`.
 */
export function endlessCost(system, policy, longest, maxWork = Infinity) {
  const chain = chainOf(system, policy, longest);
  let [up, down] = [0, 0];
  for (let i = 0; i < chain.nodes.length; i++) {
    if (chain.work() > maxWork) return null;
    for (const j of chain.row(i).targets.keys())
      [up, down] = [Math.max(up, j - i), Math.max(down, i - j)];
  }
  const size = chain.nodes.length;
  const at = (i, j) => i * (up + down) + down + j;
  const matrix = new Float64Array(size * (up + down + 1));
  for (let i = 0; i < size; i++)
    for (const [j, chance] of chain.row(i).targets) matrix[at(i, j)] = system.discount * chance;
  const ending = new Float64Array(size).fill(1 - system.discount || ENDING);
  const visits = new Float64Array(size);
  for (const [number, chance] of chain.start) visits[number] += chance;

  const leaving = new Float64Array(size);
  for (let k = size - 1; k >= 0; k--) {
    const exits = [];
    for (let j = Math.max(0, k - down); j < k; j++) if (matrix[at(k, j)] > 0) exits.push(j);
    leaving[k] = ending[k] + sum(exits.map((j) => matrix[at(k, j)]));
    const shares = exits.map((j) => matrix[at(k, j)] / leaving[k]);
    exits.forEach((j, e) => (visits[j] += visits[k] * shares[e]));
    for (let i = Math.max(0, k - up); i < k; i++) {
      const [chance, row] = [matrix[at(i, k)], at(i, 0)];
      if (chance === 0) continue;
      ending[i] += chance * (ending[k] / leaving[k]);
      for (let e = 0; e < exits.length; e++) matrix[row + exits[e]] += chance * shares[e];
    }
  }
  let [cost, scale] = [0, 0];
  for (let k = 0; k < size; k++) {
    for (let i = Math.max(0, k - up); i < k; i++) visits[k] += visits[i] * matrix[at(i, k)];
    visits[k] /= leaving[k];
    const term = visits[k] * (system.discount === 1 ? ENDING : 1) * chain.cost(k);
    [cost, scale] = [cost + term, scale + Math.abs(term)];
  }
  return { cost, scale };
}
