import { expect, test } from 'vitest';
import { compareWith } from '../../src/experiments/compare.js';
import { inTurn } from '../../src/experiments/jobs.js';
import { axesOf } from '../../src/experiments/sweep/grid.js';
import { experimentFrom } from '../../src/node/job-spec.js';
import { Sweep } from '../../src/node/sweep/sweep.js';
import { expectClose } from '../support/runs.js';

const sweepOf = (vary, names = [], scenario = {}) =>
  new Sweep(
    {
      scenario: { arrival: 0.4, service: 0.5, ...scenario },
      settings: {},
      policies: names.map((name) => ({ name })),
    },
    axesOf(vary, ['k', 'cost']),
  );
const namesAt = (sweep, point) => sweep.policiesAt(point).map(({ name }) => name);

test('the default policies follow each point, and such a sweep is not one that names them', () => {
  const vary = ['stations=2,3', 'arrival.poisson=0,0.3'];
  const sweep = sweepOf(vary);
  expect([0, 3].map((point) => namesAt(sweep, point))).toEqual([
    ['signaling', 'threshold:2', 'never', 'centralized'],
    ['bracket', 'threshold:2', 'never', 'probe:2', 'centralized'],
  ]);
  expect(sweepOf(vary, namesAt(sweep, 0)).fingerprint).not.toBe(sweep.fingerprint);
});

test('stations, a Poisson mean and a discount give the closed form, in all and a station', async () => {
  // With no service, the mean length at slot t is t times the mean arrivals.
  const vary = ['stations=2,3', 'arrival.poisson=0.1,0.2', 'discount=0.5,0.9'];
  const sweep = sweepOf(vary, ['never'], { service: 0, horizon: 3 });
  for (const point of [0, 7]) {
    const experiment = await experimentFrom(sweep.specAt(point));
    const [row] = sweep.resultAt(point, await compareWith(experiment, inTurn(experiment))).rows;
    const each = row['arrival.poisson'] * (row.discount + 2 * row.discount ** 2);
    expect(Object.keys(row)).toEqual(sweep.columns);
    expectClose(row.costPerStation, each);
    expectClose(row.cost, each * row.stations);
  }
});

test.each([
  [['k=2,2.5'], ['threshold:k'], {}, /^at k 2\.5: .*as in threshold:2/],
  [['k=2'], ['threshold:k+cooldown:j'], {}, /"j" is not a number, and is not varied/],
  [['cost=2'], ['threshold:cost'], {}, /"cost" is a column of the results/],
  [['arrival[2]=0.1'], [], {}, /there is no arrival\[2\]/],
  [['stations=2,3'], [], { service: [0.5, 0.6] }, /^at stations 3: service: .*2.*3/],
  [['stations=1024,1025'], ['never'], {}, /^at stations 1025/],
  [['stations=2,3'], ['mean'], {}, /^at stations 3: .*mean/],
  [['discount=0.5,1'], [], {}, /^at discount 1: /],
])('%j with %j is refused before any work', (vary, names, scenario, message) =>
  expect(async () => sweepOf(vary, names, scenario).check()).rejects.toThrow(message),
);
