import { KEEP } from '../model/actions.js';
import { hasMethods } from '../model/checks.js';
import { blame, RunError, show } from '../model/errors.js';
import type { Bit, Pair } from '../model/types.js';

/** A scheduler that sees other queues: something to measure against, not a decentralized policy. */
export interface Yardstick {
  decide(ready: Pair<number>): Pair<Bit>;
}

/** One thing that a station may do: send `to` a station, or `KEEP`. */
export interface Choice {
  readonly to: number;
  readonly chance: number;
}

/** A yardstick at work on some number of stations. */
export interface Router {
  /** Fills in each station's target. `random` has each station's own generator. */
  route(ready: ArrayLike<number>, to: Int32Array, random: readonly (() => number)[]): void;
  /** What each station may do, independently of the others. Only for a router that draws. */
  choices?(ready: ArrayLike<number>): Choice[][];
}

const routers = new WeakMap<Yardstick, (stations: number) => Router>();

/** A yardstick for any number of stations. With two, its router must draw nothing. */
export function yardstickBy(routerFor: (stations: number) => Router): Yardstick {
  const [router, to] = [routerFor(2), new Int32Array(2)];
  const yardstick: Yardstick = {
    decide(ready) {
      router.route(ready, to, []);
      return [to[0] === KEEP ? 0 : 1, to[1] === KEEP ? 0 : 1];
    },
  };
  routers.set(yardstick, routerFor);
  return yardstick;
}

export function isYardstick(value: unknown): value is Yardstick {
  return hasMethods(value, ['decide']);
}

export function routesMany(yardstick: Yardstick): boolean {
  return routers.has(yardstick);
}

/** Asks a yardstick for both actions, and holds it to its contract. */
function askYardstick(yardstick: Yardstick, ready: Pair<number>): Pair<Bit> {
  let sent: Pair<Bit>;
  try {
    sent = yardstick.decide(ready);
  } catch (error) {
    throw blame('the yardstick', error, null, null);
  }
  if (!Array.isArray(sent) || sent.length !== 2 || !sent.every((bit) => bit === 0 || bit === 1)) {
    throw new RunError(
      null,
      null,
      `the yardstick gave ${show(sent)}. It must give a pair of 0 or 1.`,
    );
  }
  if (sent[0] > ready[0] || sent[1] > ready[1]) {
    throw new RunError(sent[0] > ready[0] ? 0 : 1, null, 'the yardstick sent from an empty queue.');
  }
  return sent;
}

export function routerOf(yardstick: Yardstick, stations: number): Router {
  const router = stations > 2 && routers.get(yardstick)?.(stations);
  return (
    router || {
      route(ready, to) {
        const sent = askYardstick(yardstick, [ready[0], ready[1]]);
        to[0] = sent[0] ? 1 : KEEP;
        to[1] = sent[1] ? 0 : KEEP;
      },
    }
  );
}
