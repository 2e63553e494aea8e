// Why a job was held back: what the rule alone would do, and which modifiers forbid it.
import {
  policyNamed,
  type Bit,
  type CommonKnowledge,
  type Model,
  type Pair,
  type Prescription,
  type Rule,
  type SlotRecord,
} from 'tacit-routing';
import { coinOf } from '../slot.js';

/** A rule that does not send with this many jobs is taken never to. */
const LONGEST = 2 ** 27;

export type Played = SlotRecord<number> & Partial<CommonKnowledge<number>>;

export interface Restraint {
  readonly unmodified?: number;
  readonly barredBy: readonly string[];
}

function thresholdOf(sends: (ready: number) => boolean): number {
  if (!sends(LONGEST)) return Infinity;
  let low = 1;
  for (let high = LONGEST; low < high;) {
    const middle = (low + high) >> 1;
    if (sends(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Makes a function to call with each record of the policy `name` in turn. */
export function restraints(
  name: string,
  anyModel: Model<number>,
): (record: Played, to: readonly (number | null)[]) => Restraint[] {
  const [plain, ...terms] = name.split('+');
  if (terms.length === 0) return ({ ready }) => ready.map(() => ({ barredBy: [] }));

  // `Rule` is typed for two stations, but the built-in ones take any number.
  const model = anyModel as Model;
  const rule = policyNamed(plain) as Rule;
  let state: unknown;
  // Over a rule that always sends, a modifier shows what it allows.
  const gates = terms.map((term) => policyNamed(`threshold:1+${term}`) as Rule);
  let gateStates = gates.map((gate) => gate.start(model));
  const chance = coinOf(name);

  return ({ t, ready, sent, thresholds, targets }, to) => {
    if (t === 0 && thresholds) state = rule.start(model);
    const found = ready.map((jobs, at) => ({
      unmodified: thresholds && thresholdOf((length) => rule.sends(state, at as Bit, length)),
      barredBy: terms.filter((_, i) => jobs > 0 && !gates[i].sends(gateStates[i], at as Bit, jobs)),
    }));
    const received = to.map((_, station) => to.filter((target) => target === station).length);
    const actions = Object.assign([...sent], { to, received }) as unknown as Pair<Bit>;
    gateStates = gates.map((gate, i) => gate.next(gateStates[i], actions, model));
    if (thresholds) {
      const inForce = (at: number): Prescription => ({
        to: targets?.[at] ?? null,
        from: thresholds[at],
        chance: thresholds[at] < Infinity ? chance : 1,
      });
      state = rule.next(state, actions, model, inForce);
    }
    return found;
  };
}
