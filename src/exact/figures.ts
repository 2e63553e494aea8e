import type { Chain } from './chain/chain.js';
import type { LengthDistribution, Marginal } from './distribution.js';

export const TOO_LARGE = 'the cost is too large for a floating-point number';

/** One station's means a slot. */
export interface StationFigures {
  /** The share of slots that open with a job at the station. */
  readonly utilization: number;
  /** Its length when a slot opens. */
  readonly meanLength: number;
  /** Jobs that find its buffer full. */
  readonly losses: number;
}

/** What solving one chain gives. */
export interface Solved {
  readonly cost: number;
  readonly error: number;
  readonly transfers: number;
  readonly stations: readonly StationFigures[];
  readonly costBySlot: Float64Array | null;
  readonly distribution: LengthDistribution<number>;
  readonly states: number;
  /** Without a horizon, the share of time in each of the policy's states, by key. */
  readonly shares?: () => Map<unknown, number>;
}

/** Weighted means of the figures of slots. */
export class SlotMeans {
  #weight = 0;
  #transfers = 0;
  readonly #chain: Chain;
  readonly #sums: { utilization: number; meanLength: number; losses: number }[];

  constructor(chain: Chain) {
    this.#chain = chain;
    this.#sums = chain.model.service.map(() => ({ utilization: 0, meanLength: 0, losses: 0 }));
  }

  /** @param rates As `StateDistribution` gives them. */
  add(weight: number, marginals: readonly Marginal[], rates: Float64Array): void {
    this.#weight += weight;
    this.#transfers += weight * rates[0];
    this.#sums.forEach((sums, station) => {
      sums.utilization += weight * marginals[station].mean((length) => +(length > 0));
      sums.meanLength += weight * marginals[station].mean((length) => length);
      if (rates.length > 1)
        sums.losses += weight * (this.#chain.mirrored ? lossesIn(rates) / 2 : rates[1 + station]);
    });
  }

  get figures(): Pick<Solved, 'transfers' | 'stations'> {
    const weight = this.#weight || 1;
    return {
      transfers: this.#transfers / weight,
      stations: this.#sums.map(({ utilization, meanLength, losses }) => ({
        utilization: Math.min(utilization / weight, 1),
        meanLength: meanLength / weight,
        losses: losses / weight,
      })),
    };
  }
}

/** All stations' losses among the rates of a slot. */
export function lossesIn(rates: Float64Array): number {
  let losses = 0;
  for (let k = 1; k < rates.length; k++) losses += rates[k];
  return losses;
}

export function sharesByKey(
  chain: Chain,
  forEach: (visit: (state: number, mass: number) => void) => void,
): Map<unknown, number> {
  const shares = new Map<unknown, number>();
  forEach((state, mass) => {
    const keys = chain.keysOf(state);
    for (const key of keys) shares.set(key, (shares.get(key) ?? 0) + mass / keys.length);
  });
  return shares;
}
