import { expect, test, vi } from 'vitest';
import { withLiveRows } from '../../src/cli/print/live-rows.js';
import { estimate } from '../../src/cli/print/numbers.js';
import { compareWith } from '../../src/experiments/compare.js';
import { experimentOf } from '../../src/experiments/experiment.js';
import { inTurn } from '../../src/experiments/jobs.js';
import { never, signaling } from '../../src/index.js';

test.each([
  [8.0312, [7.8901, 8.1723], false, '8.03 ± 0.15'],
  [2451, [2250, 2652], false, '2,450 ± 210'],
  [3, [3, 3], false, '3 ± 0'],
  [3, [3 - 4e-15, 3 + 4e-15], false, '3 ± 4e-15'],
  [3.0041, [2.9803, 39.2], false, '3.004 (2.980 to 40)'],
  [0, [0, 3.61e-6], false, '0 (0 to 0.0000037)'],
  [0, [0, 3.61e-30], false, '0 (0 to 3.7e-30)'],
  [4.8, [4.7, 2.31e15], false, '4.800 (4.700 to 2.4e+15)'],
  [1.2345e200, [1.2e200, 1.269e200], false, '1.235e+200 ± 3.5e+198'],
  [13, [12.84, 13.16], true, '13 ± 0.16'],
  [26, [25, 27], true, '26 ± 1'],
  [26, [26, 27], true, '26 (26 to 27)'],
])('%d in %j prints with its interval', (value, interval, whole, text) => {
  expect(estimate(value, interval, whole)).toBe(text);
});

test('a slow policy does not hide the others, and watching changes no figure', async () => {
  let clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => clock);
  const ticking = {
    start: () => 0,
    sends: (_, __, ready) => ready > 2,
    next: (t) => ((clock += 5), (t + 1) % 20),
  };
  const experiment = experimentOf({
    arrival: 0.2,
    service: 0.5,
    capacity: 6,
    policies: { ticking, signaling: signaling(), never: never() },
  });
  const frames = [];
  const watched = await withLiveRows(
    ['ticking', 'signaling', 'never'],
    (watcher) => compareWith(experiment, inTurn(experiment), watcher),
    { write: (text) => frames.push(text) },
  );
  expect(frames).toContainEqual(
    expect.stringMatching(
      /\nticking +\.\.\.\nsignaling +exact +0\.\d+.*\nnever +exact .*\n\n.*evaluating ticking/,
    ),
  );
  expect(frames.at(-1)).toBe('\r\x1b[6A\x1b[J');
  expect(watched).toEqual(await compareWith(experiment, inTurn(experiment)));
});
