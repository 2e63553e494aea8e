import { solverFor } from '../../src/experiments/solve.js';

/** The design's three cases outside the paper's model, with the costs and bounds that it gives. */
export const HARD_CASES = [
  {
    scenario: { arrival: 0.4, service: 0.5, cost: 'quadratic', transferCost: 1 },
    found: 8.58696,
    oneSlotBound: 8.47888,
  },
  {
    scenario: { arrival: 0.4, service: [0.7, 0.3], cost: 'quadratic' },
    found: 7.12942,
    oneSlotBound: 7.01999,
  },
  {
    scenario: { arrival: 0.3, service: 0.5, transferCost: 0.5 },
    found: 1.65413,
    oneSlotBound: 1.6346,
  },
];

/** Answers along a search of at most `steps` steps, or until `enough`. Each step takes the same time. */
export function answersOf(options, steps, { every = 50, enough = undefined } = {}) {
  let [time, limit] = [0, 0];
  const now = () => (time = Math.min(time + 1, limit));
  const solver = solverFor({ seconds: 1_000_000, ...options })(now);
  const answers = [solver.solution()];
  for (let step = 1; step <= steps && solver.status === 'searching'; step++) {
    limit = time + 3;
    solver.step();
    if (step % every !== 0) continue;
    answers.push(solver.solution());
    if (enough?.(answers.at(-1))) return answers;
  }
  return [...answers, solver.solution()];
}

export const solved = (options, steps = Infinity) =>
  answersOf(options, steps, { every: Infinity }).at(-1);
