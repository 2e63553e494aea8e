// The batch engine against a C loop, and on two threads.
import { check, compiled, Rounds, type Options } from './measure.js';
import { checkedBatch, checkPrinted, timed } from './simulation.js';

export default function engines(options: Options): void {
  console.log('The batch engine, for signaling');
  const { size } = options;
  const loop = compiled('loop.c');
  const loopSlots = Math.ceil(4e8 * size);
  const rounds = new Rounds(options, () => ({
    c: timed(loop(loopSlots), loopSlots),
    one: checkedBatch('signaling', 8e9 * size),
    two: checkedBatch('signaling', 8e9 * size, ['--threads', '2']),
    waits: checkedBatch('signaling', 2e8 * size, ['--waits']),
    twin: checkedBatch('signaling', 2e8 * size, [], ['--no-expose-wasm']),
  }));
  for (const { c, one, two, waits, twin } of rounds.all) {
    checkPrinted('loop.c', c, one);
    check('two threads against one', two.cost, one.cost, 0);
    check('JavaScript against WebAssembly', twin.cost, waits.cost, 0);
  }
  rounds.figure('`loop.c`', ({ c }) => c.speed / 1e6, { unit: 'million slots/s' });
  rounds.figure('batch engine against `loop.c`', ({ one, c }) => one.speed / c.speed, {
    goal: '4',
  });
  rounds.figure('the same with `--waits`', ({ waits, c }) => waits.speed / c.speed, {
    goal: '0.25',
  });
  rounds.figure('the same without WebAssembly', ({ twin, c }) => twin.speed / c.speed);
  rounds.figure('two threads against one', ({ two, one }) => two.speed / one.speed, {
    goal: '1.7',
  });
  rounds.figure('memory of the batch engine', ({ one }) => one.megabytes, { unit: 'MB' });
}
