// Two slow commands, as they are typed. Their seconds depend on the machine, so each is also given
// in slots of the C loop, run in the same round.
import { check, compiled, MAIN, node, Rounds, type Finished, type Options } from './measure.js';
import { batch, checkPrinted, exactCost, RADII, timed } from './simulation.js';

/** `mean` has no exact long-run cost. It must lie between the optimum and never sending. */
function checkMean({ output }: Finished): void {
  const [{ cost }] = JSON.parse(output).results;
  const [least, most] = [exactCost('signaling'), exactCost('never')];
  check('mean', cost, (least + most) / 2, (most - least) / 2);
}

/** Each row is held to a simulation, and the bound must be there, below them all. */
function paidChecker(flags: readonly string[]): (finished: Finished) => void {
  const simulated = new Map<string, ReturnType<typeof batch>>();
  return ({ output }) => {
    const { results, lowerBound } = JSON.parse(output);
    for (const { policy, cost, method } of results) {
      const like = simulated.get(policy) ?? batch(policy, 2e8, flags);
      simulated.set(policy, like);
      check(
        `${policy} with paid transfers`,
        method === 'exact' ? cost : method,
        like.cost,
        RADII * like.radius,
      );
      check(`the bound below ${policy}`, lowerBound, cost / 2, (cost / 2) * (1 + 1e-9));
    }
  };
}

export default function commands(options: Options): void {
  console.log('Slow commands');
  const loop = compiled('loop.c');
  const loopSlots = Math.ceil(2e8 * options.size);
  const like = batch('signaling', 1e7);
  const paid = ['--arrival', '0.49', '--transfer-cost', '1'];
  for (const [flags, checkAnswer] of [
    [['--policy', 'mean'], checkMean],
    [paid, paidChecker(paid)],
  ] as const) {
    const run = (main: string): Finished =>
      node([main, 'compare', ...flags, '--threads', '1', '--json']);
    const rounds = new Rounds(options, () => ({
      c: timed(loop(loopSlots), loopSlots),
      own: run(MAIN),
      other: options.against ? run(options.against).seconds : NaN,
    }));
    for (const { c, own } of rounds.all) {
      checkPrinted('loop.c', c, like);
      checkAnswer(own);
    }
    rounds.figure(`\`compare ${flags.join(' ')}\``, ({ own }) => own.seconds, { unit: 's' });
    rounds.figure(
      'what `loop.c` plays in that time',
      ({ own, c }) => (own.seconds * c.speed) / 1e6,
      {
        unit: 'million slots',
      },
    );
    if (options.against)
      rounds.figure('against the other build', ({ own, other }) => other / own.seconds);
  }
}
