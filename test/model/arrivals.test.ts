import { describe, expect, test } from 'vitest';
import { InputError, toModel } from '../../src/index.js';
import { weightAt } from '../../src/model/cost.js';
import { readyLaw } from '../../src/model/events.js';
import { expectClose } from '../support/runs.js';

const base = { arrival: 0.4, service: 0.5 };
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe('stations and bursts', () => {
  test('one value serves all, and a list gives one each', () => {
    const model = toModel({ stations: 3, arrival: [0.1, { 0: 0.5, 3: 0.5 }, 0.3], service: 0.5 });
    expect(model.service).toEqual([0.5, 0.5, 0.5]);
    expect(model.arrival).toEqual([0.1, 1.5, 0.3]);
    expect(model.bursts.map((law) => law?.lengths ?? null)).toEqual([null, [0, 3], null]);
  });

  test('a law of at most one job is the plain chance', () => {
    expect(toModel({ ...base, arrival: { 0: 0.6, 1: 0.4 } })).toEqual(toModel(base));
  });

  test.each([1e-40, 1e-9, 0.4, 7, 100])('Poisson %d has its moments, and a tiny rest', (mean) => {
    const [{ lengths, probabilities, omitted }] = toModel({
      ...base,
      arrival: { poisson: mean },
    }).bursts;
    const moment = (power) => sum(lengths.map((jobs, i) => jobs ** power * probabilities[i]));
    expectClose(moment(0), 1, 1e-13);
    expectClose(moment(1), mean, 1e-13);
    expectClose(moment(2), mean + mean ** 2, 1e-13);
    expect(omitted).toBeGreaterThan(0);
    expect(omitted).toBeLessThanOrEqual(1e-24);
  });

  test('logs without a door end with their last request, and tell their bursts', () => {
    const model = toModel({ service: 0.5, requests: [[0, 0, 0, 3], [2]], door: false });
    expect([model.horizon, model.arrival]).toEqual([4, [1, 0.25]]);
    expect(model.bursts).toEqual([
      { lengths: [0, 1, 3], probabilities: [0.5, 0.25, 0.25], omitted: 0 },
      null,
    ]);
  });

  test('a ready length has the law worked out by hand', () => {
    const model = toModel({ arrival: { 0: 0.75, 3: 0.25 }, service: 0.5, capacity: 3 });
    expect(readyLaw(model, 0, 1)).toEqual({
      lengths: [0, 1, 3],
      probabilities: [0.375, 0.375, 0.25],
      losses: 0.125,
      served: 0.5,
    });
  });

  test('a discount comes on top of the weights', () => {
    expect(weightAt(toModel({ ...base, horizon: 3, weights: [1, 1, 3], discount: 0.5 }), 2)).toBe(
      0.75,
    );
  });

  test.each([
    [{ stations: 1 }, /stations: 1 .* 2 to 1,024/],
    [{ stations: 1025 }, /stations: 1025 .* 2 to 1,024/],
    [{ stations: 4, service: [0.5, 0.5] }, /service: has 2 values, but there are 4 stations/],
    [{ arrival: [0.1, 0.2, 0.3] }, /has 3 values, but there are 2 stations.*set stations to 3/],
    [{ arrival: { 0: 0.5, 2: 0.4 } }, /arrival: the probabilities sum to 0\.9/],
    [{ arrival: { poison: 0.4 } }, /Did you mean "poisson"/],
    [{ arrival: { poisson: 101 } }, /arrival.poisson: 101 .* 0 to 100/],
    [{ arrival: { poisson: 0.1 }, events: 'exclusive' }, /at most one job/],
    [{ door: false }, /only with logs/],
    [{ discount: 1 }, /discount: 1 .* below 1/],
    [{ discount: 0 }, /discount: 0 .* above 0/],
    [{ cost: null }, /cost: null is not a cost/],
  ])('refuses %j', (change, message) => {
    expect(() => toModel({ ...base, ...change })).toThrow(InputError);
    expect(() => toModel({ ...base, ...change })).toThrow(message);
  });
});
