import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import {
  averageCost,
  never,
  queueHistogram,
  replay,
  signaling,
  simulate,
  threshold,
  toCsv,
  toNdjson,
  totalCost,
  transfersAndLosses,
  waitingTimes,
} from '../../src/index.js';
import { BUSY, collect } from '../support/runs.js';

// Slots open with (2, 0), (1, 1) and (1, 1). Slot 0 sends one job and loses two; slot 1 sends one.
const scenario = {
  ...BUSY,
  initial: [2, 0],
  capacity: [2, 1],
  transferCost: 0.5,
  lossCost: 10,
  horizon: 3,
  weights: [1, 2, 0],
};
const run$ = simulate({
  ...scenario,
  policy: threshold(2),
  sources: {
    arrivals: [replay([1, 1, 0]), replay([1, 0, 1])],
    departures: [replay([0, 0, 1]), replay([1, 1, 1])],
  },
});

test('costs are weighted sums of holding, transfers and losses', () => {
  expect(collect(run$.pipe(totalCost(scenario)))).toEqual([24.5 + 2 * 2.5]);
  expect(collect(run$.pipe(averageCost(scenario)))).toEqual([24.5, 29.5 / 2, 29.5 / 3]);
  expect(collect(run$.pipe(totalCost()))).toEqual([6]);
});

test("a cost function's fault reaches the subscriber", () => {
  expect(() => collect(run$.pipe(totalCost({ cost: () => NaN })))).toThrow(
    /cost: gave NaN at length 2/,
  );
});

test('counts start afresh for each subscription', () => {
  const [histogram$, traffic$] = [run$.pipe(queueHistogram()), run$.pipe(transfersAndLosses())];
  for (let i = 0; i < 2; i++) {
    expect(collect(histogram$)).toEqual([
      [
        [0, 2, 1],
        [1, 2],
      ],
    ]);
    expect(collect(traffic$)).toEqual([{ slots: 3, transfers: 2, losses: 2 }]);
  }
});

test('records become lines', () => {
  expect(collect(run$.pipe(toCsv())).slice(0, 2)).toEqual([
    't,queue0,queue1,arrival0,arrival1,departure0,departure1,ready0,ready1,sent0,sent1,lost0,lost1\n',
    '0,2,0,1,1,0,0,2,1,1,0,1,1\n',
  ]);
  expect(collect(run$.pipe(toNdjson())).map((line) => JSON.parse(line))).toEqual(collect(run$));
});

test('a discount weighs slot t by its power, on top of the weights', () => {
  const discounted = { ...scenario, discount: 0.5 };
  expect(collect(run$.pipe(totalCost(discounted)))).toEqual([24.5 + 0.5 * 2 * 2.5]);
  expect(collect(run$.pipe(totalCost({ discount: 0.5 })))).toEqual([2 + 1 + 0.5]);
});

test('every sink takes more stations and bursts', () => {
  // Three jobs reach station 0 in slot 0, which has room for two and sends one to station 2.
  const three = { stations: 3, requests: [[0, 0, 0], [], []], door: false, service: 1 };
  const prices = { ...three, capacity: 2, horizon: 3, transferCost: 0.5, lossCost: 10 };
  const policy = () => map(({ ready }) => ready >= 2 && { to: 2 });
  const through = (sink) => collect(simulate({ ...prices, policy }).pipe(sink))[0];
  expect(through(totalCost(prices))).toBe(10 + 0.5 + 2);
  expect(through(transfersAndLosses())).toEqual({ slots: 3, transfers: 1, losses: 1 });
  expect(through(queueHistogram())).toEqual([[2, 1], [3], [2, 1]]);
  expect(through(waitingTimes(prices))).toMatchObject({ count: 2, mean: 1 });
});

describe('waitingTimes', () => {
  test('sends the last in line, and serves the first', () => {
    // Jobs come in slots 0 and 1. The second is sent, and leaves in slot 2; the first leaves in slot 4.
    const sources = {
      arrivals: [replay([1, 1, 0, 0, 0]), replay([0, 0, 0, 0, 0])],
      departures: [replay([0, 0, 0, 0, 1]), replay([1, 1, 1, 1, 1])],
    };
    expect(
      collect(simulate({ ...BUSY, policy: threshold(2), sources }).pipe(waitingTimes())),
    ).toEqual([{ count: 2, mean: 2.5, p50: 1, p90: 4, p95: 4, p99: 4, max: 4 }]);
  });

  test('counts the wait at the door', () => {
    const logs = { service: 1, requests: [[0, 0, 0], []], horizon: 4 };
    expect(
      collect(simulate({ ...logs, policy: never() }).pipe(waitingTimes(logs)))[0],
    ).toMatchObject({ count: 3, mean: 2, max: 3 });
  });

  test('gives no figures where no job was served', () => {
    expect(
      collect(
        simulate({ arrival: 0, service: 1, initial: 2, policy: signaling(), horizon: 5 }).pipe(
          waitingTimes(),
        ),
      )[0],
    ).toMatchObject({ count: 0, mean: null, p99: null });
  });

  test('meets the geometric law of an unrouted queue', () => {
    // The time in the system is geometric, with success (service - arrival) / (1 - arrival).
    const [waits] = collect(
      simulate({ arrival: 0.2, service: 0.5, policy: never(), horizon: 300_000 }).pipe(
        waitingTimes(),
      ),
    );
    const quantile = (share) => Math.ceil(Math.log(1 - share) / Math.log(1 - 0.375));
    expect(Math.abs(waits.mean - 1 / 0.375)).toBeLessThan(0.05);
    expect([waits.p50, waits.p95]).toEqual([quantile(0.5), quantile(0.95)]);
  });
});
