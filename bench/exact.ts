// Exact costs near full load, against SciPy's sparse LU.
import { check, python, Rounds, tacit, type Finished, type Options } from './measure.js';
import { batch, exactCost, RADII } from './simulation.js';

/** `threshold:2` with its lower bound. */
function solved(arrival: number): Finished & { cost: unknown; lowerBound: number } {
  const flags = `--policy threshold:2 --arrival ${arrival} --threads 1 --json`;
  const finished = tacit('compare', ...flags.split(' '));
  const { results, lowerBound } = JSON.parse(finished.output);
  const [{ cost, method }] = results;
  return { ...finished, cost: method === 'exact' ? cost : method, lowerBound };
}

export default function exact(options: Options): void {
  console.log('Exact costs, for threshold:2');
  const rounds = new Rounds(options, () => ({
    scipy: python('sparse_lu.py'),
    own: solved(0.49),
    heavy: solved(0.495),
  }));
  // SciPy's chain is cut too short for load 0.99, so a simulation checks that cost.
  const simulated = batch('threshold:2', 1e9, ['--arrival', '0.495']);
  for (const { scipy, own, heavy } of rounds.all) {
    const expected = Number(scipy.output);
    check('the cost at load 0.98', own.cost, expected, 1e-8 * expected);
    // In the paper's model, signaling meets the bound.
    check('its lower bound', own.lowerBound, exactCost('signaling', 0.49), 1e-8 * expected);
    check('the cost at load 0.99', heavy.cost, simulated.cost, RADII * simulated.radius);
  }
  rounds.figure('`sparse_lu.py`', ({ scipy }) => scipy.seconds, { unit: 's' });
  rounds.figure(
    'exact `threshold:2` at load 0.98, with its bound, against it',
    ({ scipy, own }) => scipy.seconds / own.seconds,
    { goal: '4' },
  );
  rounds.figure('exact `threshold:2` at load 0.99', ({ heavy }) => heavy.seconds, { unit: 's' });
  rounds.figure('its memory', ({ heavy }) => heavy.megabytes, { unit: 'MB', goal: 'under 1,000' });
}
