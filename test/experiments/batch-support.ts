import fc from 'fast-check';
import { expect, vi } from 'vitest';
import { KernelPool } from '../../src/exact/wasm/kernel.js';
import { inTurn } from '../../src/experiments/jobs.js';
import { setupOf } from '../../src/model/scenario.js';
import { policyNamed } from '../../src/operators/policy-names.js';

/** What a job leaves behind. It must report each of its slots once. */
export async function played(scenario, policy, options = {}) {
  const { slots = scenario.horizon, replications = 2, kernels = true, ...settings } = options;
  const experiment = {
    setup: setupOf(scenario, []),
    policies: [{ name: 'it', policy: typeof policy === 'string' ? policyNamed(policy) : policy }],
    settings: { engine: 'batch', seed: 1, waits: false, decisionTimeout: 60_000, ...settings },
  };
  const take = kernels ? null : vi.spyOn(KernelPool.prototype, 'take').mockReturnValue(null);
  try {
    let reported = 0;
    const job = { policy: 0, slots, from: 0, to: replications };
    const [result] = await inTurn(experiment)([job], (more) => (reported += more));
    expect(reported).toBe(slots * replications);
    return result;
  } finally {
    take?.mockRestore();
  }
}

/** The kernels, their twins in JavaScript and the streams must agree to the last bit. */
export async function expectOnePath(scenario, policy, options = {}) {
  const stream = await played(scenario, policy, { ...options, engine: 'stream' });
  expect(await played(scenario, policy, options)).toEqual(stream);
  expect(await played(scenario, policy, { ...options, kernels: false })).toEqual(stream);
}

const chance = fc.constantFrom(0, 0.1, 0.3, 0.4, 0.5, 0.8, 1);
const law = fc.constantFrom({ 0: 0.7, 1: 0.1, 3: 0.2 }, { 1: 0.5, 2: 0.5 }, { poisson: 0.6 });

/** Two to nine stations, with single arrivals, bursts or logs. */
export const networks = fc
  .tuple(fc.integer({ min: 2, max: 9 }), fc.integer({ min: 1, max: 50 }))
  .chain(([stations, horizon]) => {
    const each = (item) => fc.array(item, { minLength: stations, maxLength: stations });
    const log = fc.array(fc.nat(horizon), { maxLength: 30 }).map((at) => at.sort((a, b) => a - b));
    const events = fc.oneof(
      fc.record({ arrival: each(chance), service: each(chance) }),
      fc.record({ arrival: each(fc.oneof(chance, law)), service: each(chance) }),
      fc.record({ requests: each(log), door: fc.boolean(), service: each(chance) }),
      fc.constant({ arrival: 0.4, service: 0.6, events: 'exclusive' }),
    );
    const rest = fc.record({
      initial: each(fc.constantFrom(0, 0, 3, { 0: 0.5, 2: 0.5 })),
      capacity: fc.oneof(fc.constant(null), each(fc.constantFrom(3, 6, 40))),
      cost: fc.constantFrom('quadratic', { polynomial: [0.1, 0.3, 0.7] }),
      discount: fc.constantFrom(undefined, undefined, undefined, 0.9),
    });
    const fixed = { stations, horizon, transferCost: 0.3, lossCost: 1.7 };
    return fc.tuple(events, rest).map((parts) => Object.assign({}, fixed, ...parts));
  });
