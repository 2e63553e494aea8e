import { checkKeys, isPlainObject, listOf, numberIn, oneOf, refuse, type Check } from './checks.js';
import { messageOf, show } from './errors.js';
import { LIMITS } from './limits.js';
import type { Model } from './types.js';

/** The cost of holding a queue for one slot. A function gets `t` only with a horizon. */
export type Cost =
  | 'linear'
  | 'quadratic'
  | { readonly polynomial: readonly number[] }
  | ((length: number, t: number) => number);

/** The part of a model that puts a price on a slot. */
export type Prices = Pick<
  Model,
  'cost' | 'horizon' | 'weights' | 'discount' | 'transferCost' | 'lossCost'
>;

export const linear: Model['cost'] = Object.freeze((length: number) => length);
const quadratic: Model['cost'] = Object.freeze((length: number) => length * length);

function polynomial(value: Record<string, unknown>, path: string): Model['cost'] {
  checkKeys(value, ['polynomial'], path);
  const check = listOf(numberIn(-LIMITS.price, LIMITS.price));
  const coefficients = [...check(value.polynomial, `${path}.polynomial`)];
  if (coefficients.length < 1 || coefficients.length > LIMITS.coefficients) {
    refuse(
      path,
      `a polynomial takes 1 to ${LIMITS.coefficients} coefficients, the constant first.`,
    );
  }
  return (length) => {
    let sum = 0;
    for (let i = coefficients.length - 1; i >= 0; i--) sum = sum * length + coefficients[i];
    return sum;
  };
}

function guarded(cost: Model['cost'], timed: boolean, path: string): Model['cost'] {
  return (length, t) => {
    let value: unknown;
    try {
      value = timed ? cost(length, t) : cost(length);
    } catch (error) {
      refuse(path, `the function threw at length ${length}: ${messageOf(error)}`);
    }
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    const hint = timed ? '' : ' Without a horizon it gets no t.';
    refuse(path, `gave ${show(value)} at length ${length}. It must give a finite number.${hint}`);
  };
}

export function holdingCost(timed: boolean): Check<Model['cost']> {
  return (value, path) => {
    if (typeof value === 'function')
      return Object.freeze(guarded(value as Model['cost'], timed, path));
    if (isPlainObject(value)) return Object.freeze(polynomial(value, path));
    if (typeof value !== 'string') {
      refuse(
        path,
        `${show(value)} is not a cost. Give linear, quadratic or {polynomial: [c0, c1, ...]}.`,
      );
    }
    return oneOf(['linear', 'quadratic'])(value, path) === 'linear' ? linear : quadratic;
  };
}

/** Whether the same state may cost more in one slot than in another. */
export function variesWithTime({ cost, horizon, weights, discount }: Prices): boolean {
  // The named and polynomial costs take a length alone; a user's function is wrapped to take both.
  return weights !== null || discount !== undefined || (horizon !== null && cost.length > 1);
}

/** What the costs of slot `t` are multiplied by: its weight and its discount. */
export function weightAt({ weights, discount }: Prices, t: number): number {
  const weight = weights === null ? 1 : weights[t];
  return discount === undefined ? weight : weight * discount ** t;
}

/** What a slot costs, weight included. The arguments may be expectations. */
export function slotCost(
  prices: Prices,
  t: number,
  holding: number,
  transfers: number,
  losses: number,
): number {
  return (
    weightAt(prices, t) * (holding + prices.transferCost * transfers + prices.lossCost * losses)
  );
}

/** Whether the holding cost is convex and never falls, at lengths up to `longest` and sampled slots. */
export function isConvexIncreasing(prices: Prices, longest = 1000): boolean {
  const horizon = prices.horizon ?? 1;
  const stride = Math.ceil(horizon / 100);
  for (let t = horizon - 1; t >= 0; t -= stride) {
    let previousStep = 0;
    let below = prices.cost(0, t);
    for (let length = 1; length <= longest; length++) {
      const here = prices.cost(length, t);
      if (here - below < previousStep - 1e-12 * Math.abs(here)) return false;
      previousStep = here - below;
      below = here;
    }
  }
  return true;
}
