// The smallest chains that give a policy's cost. Each shortcut is tried, and given up as soon as
// the policy shows that it does not hold.
import { KEEP } from '../model/actions.js';
import type { Setup } from '../model/scenario.js';
import { stationsOf } from '../model/types.js';
import type { BoundPolicy } from '../policies/bound.js';
import type { Budget } from './budget.js';
import type { ChainPolicy, Choices } from './chain/automaton.js';
import { Chain } from './chain/chain.js';
import { Asymmetry, hasEqualStations } from './chain/mirror.js';
import { InputError, RunError } from '../model/errors.js';

class RuleSends extends Error {}

const KEEPS: Choices = [[{ to: KEEP, chance: 1 }]];

const SILENT: ChainPolicy = {
  start: () => null,
  key: () => null,
  observe: null,
  choices: () => KEEPS,
  next: () => null,
  neverSends: true,
};

/** One station as a system of its own. */
function setupAt({ model, requests, door }: Setup<number>, station: number): Setup<number> {
  const { arrival, bursts, service, initial, capacity } = model;
  return {
    model: {
      ...model,
      arrival: [arrival[station]],
      ...(bursts && { bursts: [bursts[station]] }),
      service: [service[station]],
      initial: [initial[station]],
      capacity: [capacity[station]],
    },
    requests: requests && [requests[station]],
    door,
  };
}

/** What a rule does at one station while no station sends. It throws if this one would. */
function policyAt(policy: BoundPolicy, station: number, stations: number): ChainPolicy {
  const { observe, alone } = policy;
  const among = (own: ArrayLike<number>): Int32Array =>
    new Int32Array(stations).fill(own[0], station, station + 1);
  return {
    ...policy,
    observe:
      observe &&
      ((state, queues, arrivals, ready) =>
        observe(state, among(queues), among(arrivals), among(ready))),
    choices(state, ready) {
      if (alone?.chance(state, station, ready[0]) !== 0) throw new RuleSends();
      return KEEPS;
    },
    next: (state) => policy.next(state, new Int32Array(stations).fill(KEEP)),
  };
}

type Solve<Part> = (chain: Chain, setup: Setup<number>) => Part;

/** While a rule sends nothing the queues are independent, and each has a small chain of its own. */
function solveApart<Part>(
  setup: Setup<number>,
  policy: BoundPolicy,
  budget: Budget,
  solve: Solve<Part>,
): Part[] {
  const stations = stationsOf(setup.model);
  // With many stations the promise is taken on trust, so that equal ones are solved once.
  const trusted = policy.neverSends && stations > 2;
  const known = new Map<string, Part>();
  return setup.model.service.map((_, station) => {
    const own = setupAt(setup, station);
    const { arrival, bursts, service, initial, capacity } = own.model;
    const kind =
      trusted && !setup.requests
        ? JSON.stringify([arrival, bursts, service, initial, capacity])
        : `${station}`;
    const ownPolicy = trusted ? SILENT : policyAt(policy, station, stations);
    if (!known.has(kind)) known.set(kind, solve(new Chain(own.model, ownPolicy, budget), own));
    return known.get(kind) as Part;
  });
}

/** Solves a policy's chain: as one part, or as one for each station. */
export function solveInParts<Part>(
  setup: Setup<number>,
  policy: BoundPolicy,
  budget: Budget,
  solve: Solve<Part>,
): Part[] {
  const { model, requests } = setup;
  try {
    if (policy.alone) return solveApart(setup, policy, budget, solve);
  } catch (error) {
    // A failure may come from assuming that the others are silent, which the whole chain does not.
    const mayPass = error instanceof InputError || error instanceof RunError;
    if (!(error instanceof RuleSends) && (policy.neverSends || !mayPass)) throw error;
  }
  try {
    if (!requests && hasEqualStations(model))
      return [solve(new Chain(model, policy, budget, true), setup)];
  } catch (error) {
    if (!(error instanceof Asymmetry)) throw error;
  }
  return [solve(new Chain(model, policy, budget), setup)];
}
