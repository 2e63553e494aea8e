// A modifier's effect on a rule: it changes the prescription, and the rule learns from the changed one.
import { RunError, show } from '../model/errors.js';
import { chanceAt, type Prescription, type Prescriptions } from '../model/prescription.js';
import type { Bit, Model } from '../model/types.js';
import { dataKey, keyTexts } from './keys.js';
import { outcomeAt, type Outcome } from './outcome.js';
import { checkedChance } from './private-rule.js';
import { keyOf, prescriptionOf, startOf, withFacts, type GeneralRule } from './rule.js';
import { traitsOf, withTraits } from './traits.js';

/**
 * When a station that would send may do so. Each station has one state, a pure function of the
 * past actions, so all stations know each other's.
 */
export interface Restriction<State> {
  start?(model: Model<number>, station: number): State;
  /** Whether it may send with `ready` jobs. */
  allows?(state: State, ready: number): boolean;
  /** The chance that it may, by its own coin. */
  chance?(state: State, ready: number): number;
  /** The state after a slot. */
  next?(state: State, outcome: Outcome): State;
  /** Equal for states that act alike from here on. Plain data needs none. */
  key?(state: State): string | number;
  /** It sends at no shorter length, and `ready` matters no further. This spares asking at each. */
  readonly from?: number;
}

const COIN_NOTE =
  'Under a chance below 1, not sending rules no length out. The highest possible length then grows in every slot, the thresholds grow with it, and soon nothing is sent. To send less often, use periodic.';

/** The chance that a station in `state` may send with `ready` jobs. */
export function permission<State>(
  restriction: Restriction<State>,
  state: State,
  ready: number,
): number {
  if (ready < (restriction.from ?? 1)) return 0;
  const allowed: unknown = restriction.allows ? restriction.allows(state, ready) : true;
  if (typeof allowed !== 'boolean')
    throw new RunError(
      null,
      null,
      `the modifier's allows gave ${show(allowed)}. It must give true or false.`,
    );
  return allowed && restriction.chance
    ? checkedChance(restriction.chance(state, ready), 'the modifier')
    : +allowed;
}

export function stateAtStart<State>(
  restriction: Restriction<State>,
  model: Model<number>,
  station: number,
): State {
  return restriction.start?.(model, station) as State;
}

export function stateAfter<State>(
  restriction: Restriction<State>,
  state: State,
  station: number,
  sent: readonly Bit[],
): State {
  return restriction.next ? restriction.next(state, outcomeAt(station, sent)) : state;
}

function restrict<State>(
  inner: Prescription,
  restriction: Restriction<State>,
  state: State,
): Prescription {
  const { to, chance } = inner;
  const from = Math.max(inner.from, restriction.from ?? 1);
  if (from === Infinity) return inner;
  const flat = restriction.from === undefined ? null : permission(restriction, state, from);
  if (flat === 0) return { to, from: Infinity, chance: 1 };
  if (flat !== null && typeof chance === 'number') return { to, from, chance: chance * flat };
  return {
    to,
    from,
    chance: (ready) => {
      const wish = chanceAt(inner, ready);
      return wish && wish * (flat ?? permission(restriction, state, ready));
    },
  };
}

interface Restricted<State> {
  readonly inner: unknown;
  /** The restriction's states at the stations from `first` on: all, or a private rule's own. */
  readonly states: readonly State[];
  readonly first: number;
}

/** @param sendRate The most jobs a slot that the restriction lets through in the long run. */
export function restricted<State>(
  rule: GeneralRule,
  restriction: Restriction<State>,
  sendRate: number,
): GeneralRule {
  const traits = traitsOf(rule);
  const { observe, ranges, notes = [] } = traits;
  const text = keyTexts();
  const prescribe = ({ inner, states, first }: Restricted<State>, station: number): Prescription =>
    restrict(prescriptionOf(rule, inner, station), restriction, states[station - first]);

  const outer: GeneralRule<Restricted<State>> = {
    start: (model, own) => ({
      inner: startOf(rule, model, own ?? 0),
      states: (own === undefined ? [...model.service.keys()] : [own]).map((station) =>
        stateAtStart(restriction, model, station),
      ),
      first: own ?? 0,
    }),
    sends: (state, station, ready) => chanceAt(prescribe(state, station), ready) > 0,
    next(state, sent, model, inForce: Prescriptions = (station) => prescribe(state, station)) {
      const { inner, states, first } = state;
      return {
        inner: rule.next(inner, sent, model, inForce),
        states: restriction.next
          ? states.map((own, at) => stateAfter(restriction, own, first + at, sent))
          : states,
        first,
      };
    },
    key: ({ inner, states }) =>
      text(keyOf(rule, inner)) +
      (restriction.next
        ? dataKey(restriction.key ? states.map((own) => restriction.key?.(own)) : states)
        : ''),
    ...(rule.possible && {
      possible: ({ inner }, station, ready) => rule.possible?.(inner, station, ready) !== false,
    }),
  };
  withTraits<Restricted<State>, typeof outer>(outer, {
    ...(traits as object),
    prescribe,
    random: traits.random || restriction.chance !== undefined,
    sendRate: Math.min(traits.sendRate ?? 1, sendRate),
    notes:
      restriction.chance && traits.followsHighest ? [...new Set([...notes, COIN_NOTE])] : notes,
    observe: observe && ((state, seen) => ({ ...state, inner: observe(state.inner, seen) })),
    ranges: ranges && (({ inner }) => ranges(inner)),
    player: undefined,
    delegate: undefined,
  });
  return withFacts(outer, { neverSends: rule.neverSends === true || sendRate === 0 });
}
