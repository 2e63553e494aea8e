import { expect, test } from 'vitest';
import { axesOf, scenarioAt, sizeOf } from '../../src/experiments/sweep/grid.js';
import { parametersIn, suffixAt } from '../../src/experiments/sweep/parameters.js';

test.each([
  ['arrival=0.1:0.5:0.1', [0.1, 0.2, 0.3, 0.4, 0.5]],
  ['arrival=0.3:0:-0.1', [0.3, 0.2, 0.1, 0]],
  ['arrival=0.1:0.35:0.1', [0.1, 0.2, 0.3]],
  ['transfer-cost=0, 2,2,1e-3', [0, 2, 0.001]],
])('%s', (text, values) => expect(axesOf([text])[0].values).toEqual(values));

test('a point sets one station, or one coefficient, and leaves the base alone', () => {
  const base = Object.freeze({
    arrival: 0.1,
    service: 0.5,
    cost: { polynomial: Object.freeze([0, 1, 0]) },
  });
  const axes = axesOf(['service[1]=0.6,0.7', 'capacity.0=4', 'cost.polynomial[2]=1:3:1']);
  expect(scenarioAt(base, axes, 4)).toEqual({
    arrival: 0.1,
    service: [0.5, 0.7],
    capacity: [4, null],
    cost: { polynomial: [0, 1, 2] },
  });
});

test.each([
  [[], /is missing/],
  [['arival=1'], /Did you mean "arrival"/],
  [['arrival=0.1:0.5'], /has no step/],
  [['arrival=0.1:0.5:0'], /has no step/],
  [['arrival=0.5:0.1:0.1'], /has no step/],
  [['arrival=a,b'], /"a" is not a number/],
  [['horizon[1]=3'], /not one number/],
  [['k=1,2'], /no policy uses it.*threshold:k/],
  [['arrival=0.1', 'arrival.poisson=0.2'], /varied twice/],
  [['arrival=0.1', 'arrival[0]=0.2'], /varied twice/],
  [['arrival=0:1:1e-12'], /limit is 100,000/],
  [['arrival=0:1:0.001', 'service=0:1:0.001'], /1,002,001 points/],
])('refuses %j', (texts, message) => expect(() => axesOf(texts)).toThrow(message));

test('a grid may have 100,000 points, and no more', () => {
  expect(sizeOf(axesOf(['horizon=1:100000:1']))).toBe(100_000);
  expect(sizeOf(axesOf(['horizon=1:1000:1', 'lossCost=1:100:1']))).toBe(100_000);
  expect(() => axesOf(['horizon=0:100000:1'])).toThrow(/100,001 points/);
  expect(() => axesOf(['horizon=1:9091:1', 'lossCost=1:11:1'])).toThrow(/100,001 points/);
});

test("one station's value follows the number of stations, in either order of the axes", () => {
  const base = { arrival: { poisson: 0.3 }, service: 0.5 };
  const texts = ['service[2]=0.9', 'arrival[0].poisson=0.1', 'stations=2,4', 'discount=0.9'];
  for (const axes of [axesOf(texts), axesOf(texts.toReversed())]) {
    expect(scenarioAt(base, axes, 1)).toEqual({
      stations: 4,
      discount: 0.9,
      arrival: [0.1, 0.3, 0.3, 0.3].map((poisson) => ({ poisson })),
      service: [0.5, 0.5, 0.9, 0.5],
    });
    expect(() => scenarioAt(base, axes, 0)).toThrow(/no service\[2\], as the 2 stations/);
  }
});

test('a word stands for a number of a policy, and leaves the scenario alone', () => {
  const suffix = ':k:1e3+budget:k2:capacity+cooldown:k';
  const axes = axesOf(['k=1,2', 'k2=1e21', 'capacity=7'], parametersIn(suffix));
  expect(suffixAt(suffix, axes, 1)).toBe(':2:1e3+budget:1e21:7+cooldown:2');
  expect(scenarioAt({ service: 0.5 }, axes, 1)).toEqual({ service: 0.5, capacity: 7 });
  expect(() => suffixAt(':j', axes, 0)).toThrow(/"j" is not a number, and is not varied/);
  expect(() => axesOf(['k=1', 'k=2'], ['k'])).toThrow(/k is varied twice/);
});
