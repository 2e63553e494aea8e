// Holds each engine, through the public API, against the plain solutions beside this file.
import fc from 'fast-check';
import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { compare, evaluate, lowerBound, solve, toModel } from '../../src/index.js';
import { recordsOf } from '../support/runs.js';
import { convexCosts, farCases, longHorizons, policies, scenarios } from './corners.js';
import { endlessCost, horizonCost } from './costs.js';
import { decentralizedOptimum, endlessOptimum, horizonOptimum } from './optima.js';
import { plainPolicy, played, productPolicy } from './policies.js';
import { sum, systemOf } from './system.js';

/** Nine digits, of the sum of the sizes of a cost's terms. */
const slackOf = (scale) => 2e-9 * Math.abs(scale) + 1e-50;

function expectSame(value, { cost, scale = cost }) {
  expect(value).toBeTypeOf('number');
  expect(Math.abs(value - cost), `${value} against ${cost}`).toBeLessThanOrEqual(slackOf(scale));
}

function expectAtMost(value, { cost, scale = cost }) {
  expect(value).toBeLessThanOrEqual(cost + slackOf(scale));
}

/** An optimum may be a small difference of large costs only where some are negative. */
function optimum(cost, system) {
  const least = Math.min(0, ...[0, 1, 2, 3, 8].map((length) => system.holding(length, 0)));
  const slots = system.horizon ? sum(Array.from(Array(system.horizon).keys(), system.weight)) : 1;
  return { cost, scale: Math.abs(cost) - 1e-3 * least * slots };
}

/** A case that is too large for a plain solve is passed over, unless it gives `longest`. */
function plainCost(scenario, policy, longest) {
  const system = systemOf(scenario);
  const plain = plainPolicy(system, policy);
  const maxWork = longest ? Infinity : 100_000;
  const found = scenario.horizon
    ? horizonCost(system, plain, maxWork)
    : endlessCost(system, plain, longest, maxWork);
  fc.pre(found !== null);
  return found;
}

// Two corners that are always tried first.
const COSTLY_LOSSES = {
  ...{ arrival: [0.8, 0], service: [0.1, 0.2], capacity: [2, 6], horizon: 5 },
  ...{ cost: 'quadratic', lossCost: 1e12, transferCost: 2 },
};
const LATE_COST = { arrival: 0.9, service: 0.2, horizon: 105, cost: (x) => Math.max(0, x - 55) };

const UNLIMITED_OR_SMALL = [null, null, 0, 1, 3, 4];
const SMALL = [0, 1, 2, 3, 4];

/** @param effort How many times the quick run's cases to try. */
export function differentialTests(seed, effort) {
  const holds = (name, cases, arbitraries, check, examples = []) =>
    test(name, () =>
      fc.assert(
        fc.asyncProperty(...arbitraries, async (...drawn) => void (await check(...drawn))),
        {
          seed,
          examples,
          numRuns: Math.max(1, Math.round(cases * effort)),
          endOnFailure: true,
          unbiased: true,
        },
      ),
    );

  describe.each([
    ['two stations', { stations: 2, wide: false }],
    ['bursts, a discount and modifiers', { stations: 2, wide: true }],
    ['three stations', { stations: 3, wide: true }],
  ])('%s', (_, kind) => {
    const two = kind.stations === 2;
    const share = two ? 1 : 0.5; // a plain solve of three stations is slow
    const short = scenarios({
      ...kind,
      capacities: UNLIMITED_OR_SMALL,
      horizon: [1, two ? 6 : 3],
    });
    const buffered = scenarios({ ...kind, capacities: two ? SMALL : [0, 1, 2] });

    for (const [name, drawn] of [
      ['over a horizon', short],
      ['without one', buffered],
    ]) {
      holds(`exact costs ${name}`, 25 * share, [drawn, policies(kind)], (scenario, policy) => {
        const expected = plainCost(scenario, policy);
        expectSame(evaluate({ ...scenario, policy: productPolicy(policy) }).cost, expected);
      });
    }

    holds(
      'a run takes possible steps',
      20,
      [short, policies(kind), fc.nat()],
      (scenario, policy, seed) => {
        const system = systemOf(scenario);
        const plain = plainPolicy(system, policy);
        const run = { ...scenario, horizon: 25, weights: undefined, seed };
        const records = recordsOf({ ...run, policy: productPolicy(policy) });
        let [state, expected] = [plain.start, records[0].queues];
        for (const {
          queues,
          ready,
          sent,
          to = sent.map((bit, i) => (bit ? 1 - i : null)),
        } of records) {
          expect(queues).toEqual(expected);
          const possible = queues.every((queue, i) =>
            system.readyFrom(i, queue).law.some(([length]) => length === ready[i]),
          );
          const outcome = plain.outcomes(state, ready).find((one) => `${one.to}` === `${to}`);
          expect(possible && outcome, `from ${queues} to ${ready}, sending to ${to}`).toBeTruthy();
          [state, expected] = [outcome.state, system.move(ready, to).queues];
        }
      },
    );

    holds('both simulations', 4, [short, policies(kind)], async (scenario, policy) => {
      const { cost, scale } = plainCost(scenario, policy);
      const replications = 200;
      const options = { ...scenario, policies: { policy: productPolicy(policy) }, replications };
      const rowBy = async (engine) =>
        (await compare({ ...options, method: 'simulate', engine })).results[0];
      const [batch, stream] = [await rowBy('batch'), await rowBy('stream')];
      expectSame(batch.cost, { cost: stream.cost, scale: Math.abs(stream.cost) + scale });
      // No run can answer for lengths that it seldom meets, so their holding costs are allowed for.
      const { holding, weight, horizon, stations } = systemOf(scenario);
      const costliest = Math.max(...[0, 1, 3 + 4 * horizon].map((x) => Math.abs(holding(x, 1))));
      const seldom =
        (8 / replications) * stations * costliest * sum(Array.from(Array(horizon).keys(), weight));
      const [low, high] = batch.interval;
      expect(cost).toBeGreaterThanOrEqual(low - (high - low) - seldom - slackOf(scale));
      expect(cost).toBeLessThanOrEqual(high + (high - low) + seldom + slackOf(scale));
    });

    if (!two) {
      const pooled = fc.tuple(short, convexCosts).map(([scenario, cost]) => ({
        ...scenario,
        ...{ cost, service: scenario.service[0], capacity: null, events: 'independent' },
      }));
      holds('no policy beats the pooled bound', 12, [pooled, policies(kind)], (scenario, policy) =>
        expectAtMost(lowerBound(scenario).cost, plainCost(scenario, policy)),
      );
      return;
    }

    holds('the bound over a horizon', 25, [short, policies(kind)], (scenario, policy) => {
      const [system, { cost }] = [systemOf(scenario), lowerBound(scenario)];
      expectSame(cost, optimum(horizonOptimum(system), system));
      expectAtMost(cost, plainCost(scenario, policy));
    });

    holds('the bound without one', 12, [buffered, policies(kind)], (scenario, policy) => {
      const [system, { cost }] = [systemOf(scenario), lowerBound(scenario)];
      expectSame(cost, optimum(endlessOptimum(system), system));
      expectAtMost(cost, plainCost(scenario, policy));
    });

    const tiny = scenarios({ ...kind, single: true, capacities: [1, 2, 3], horizon: [1, 3] });
    const deeper = scenarios({ ...kind, single: true, capacities: [2, 3, 4], horizon: [4, 5] });
    const checkSolver = async (scenario) => {
      const system = systemOf(scenario);
      const found = await lastValueFrom(solve({ ...scenario, allRules: true, seconds: 2 }));
      const own = horizonCost(system, played(found.policy, toModel(scenario)));
      expectSame(found.cost, own);
      expectSame(found.lowerBound, optimum(horizonOptimum(system), system));
      const best = scenario.horizon > 3 ? own : { ...own, cost: decentralizedOptimum(system) };
      expectAtMost(found.searchBound, best);
      if (found.status !== 'proved') return;
      expectSame(found.cost, best);
      expectSame(found.searchBound, best);
    };
    holds('the solver', 8, [fc.oneof(tiny, deeper)], checkSolver, [[COSTLY_LOSSES]]);

    const endless = scenarios({ ...kind, single: true, capacities: [1, 2, 3] });
    holds('the solver without a horizon', 3, [endless, policies(kind)], async (scenario, rival) => {
      fc.pre(!/centralized|probe/.test(JSON.stringify(rival)));
      const found = await lastValueFrom(solve({ ...scenario, seconds: 0.2 }));
      const own = endlessCost(systemOf(scenario), played(found.policy, toModel(scenario)));
      expectSame(found.cost, own);
      expectAtMost(found.searchBound, own);
      expectAtMost(found.searchBound, plainCost(scenario, rival));
    });
  });

  holds('exact costs past the first cut', 4, [farCases], ({ scenario, policy, longest }) => {
    const { cost } = evaluate({ ...scenario, policy: productPolicy(policy) });
    const expected = plainCost(scenario, policy, longest);
    expectSame(cost, expected);
    expectAtMost(lowerBound(scenario).cost ?? -Infinity, expected);
  });

  holds(
    'the bound over a long horizon',
    2,
    [longHorizons],
    (scenario) => {
      expectSame(lowerBound(scenario).cost, { cost: horizonOptimum(systemOf(scenario)) });
    },
    [[LATE_COST]],
  );
}
