import { hasUnboundedBursts, movesOf, readyLaw, type ReadyLaw } from '../../model/events.js';
import type { Model } from '../../model/types.js';

/** A Poisson law thins out so fast that counts less likely than this need no room of their own. */
const LIKELY = 1e-3;

/** A station's ready lengths by its opening length, each law made once. */
export function transitionsOf(model: Model<number>, station: number): (queue: number) => ReadyLaw {
  const laws = new Map<number, ReadyLaw>();
  return (queue) => {
    let law = laws.get(queue);
    if (!law) laws.set(queue, (law = readyLaw(model, station, queue)));
    return law;
  };
}

/** The most jobs that can reach a station in a slot. */
export function largestBurst(model: Model<number>, station: number): number {
  return movesOf(model, station).at(-1)?.arrival ?? 0;
}

/** The largest burst that a window must have room for, to show where its probability goes. */
export function likelyBurst(model: Model<number>, station: number): number {
  if (!hasUnboundedBursts(model, station)) return largestBurst(model, station);
  return movesOf(model, station).findLast(({ probability }) => probability > LIKELY)?.arrival ?? 1;
}

/** The jobs a slot that arrive beyond what all stations can serve. */
export function excessLoad({ arrival, service }: Model<number>): number {
  return arrival.reduce((sum, rate, station) => sum + rate - service[station], 0);
}
