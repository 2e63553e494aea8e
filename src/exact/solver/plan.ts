// A solved policy as plain data, and as an ordinary rule.
import { atLengths } from '../../model/prescription.js';
import { contains, givenAction, type Runs } from '../../model/support.js';
import {
  codeOfActions,
  perStation,
  STATIONS,
  type Bit,
  type Model,
  type Pair,
} from '../../model/types.js';
import {
  supportsAfter,
  supportsAtStart,
  supportsKey,
  type Supports,
} from '../../policies/common-knowledge.js';
import { withFacts, type GeneralRule, type Rule } from '../../policies/rule.js';
import { midpoint } from '../../policies/signaling.js';
import { SupportState } from '../../policies/support-rule.js';

/** The simple rules that a plan can hand over to. */
export type Fallback = 'signaling' | 'never' | 'threshold:2';
export const FALLBACKS: readonly Fallback[] = ['signaling', 'never', 'threshold:2'];

/** The thresholds of the fallbacks that look at nothing but the own length. */
export const STATELESS: Readonly<Record<Exclude<Fallback, 'signaling'>, number>> = {
  never: Infinity,
  'threshold:2': 2,
};

/** The index of a node, or the rule to follow from here on. */
export type Step = number | Fallback;

export interface PlanNode {
  /** The ready lengths at which each station sends, as inclusive ranges. */
  readonly send: Pair<Runs>;
  /** What follows when nobody, only station 0, only station 1, or both have sent. */
  readonly next: readonly Step[];
}

/** A policy as a graph over the histories of actions. Without a horizon it has cycles. */
export interface Plan {
  readonly start: Step;
  readonly nodes: readonly PlanNode[];
  /** Only without a horizon: the modifiers over it all, by name, such as `cooldown:2`. */
  readonly modifiers?: readonly string[];
}

export function sendingFrom(threshold: number): Runs {
  return threshold === Infinity ? [] : [[threshold, Infinity]];
}

/** Whether stations that send at the lengths `sending` can act as `sent`. */
export function canOccur(
  known: Pair<Supports>,
  sending: readonly Runs[],
  sent: Pair<Bit>,
): boolean {
  return STATIONS.every((at) => givenAction(known[at].ready, sending[at], sent[at]));
}

export function planNodeOf(thresholds: Pair<number>, next: readonly Step[]): PlanNode {
  return { send: perStation((station) => sendingFrom(thresholds[station])), next };
}

/** The steps from which `signaling` can follow. Only they need the supports, which it starts from. */
function leadingToSignaling({ nodes }: Plan): Set<Step> {
  const parents = new Map<Step, number[]>();
  nodes.forEach(({ next }, parent) => {
    for (const step of next) {
      if (!parents.has(step)) parents.set(step, []);
      parents.get(step)?.push(parent);
    }
  });
  const steps = new Set<Step>(['signaling']);
  for (const step of steps) for (const parent of parents.get(step) ?? []) steps.add(parent);
  return steps;
}

interface PlanState {
  readonly step: Step;
  readonly known?: Pair<Supports>;
  /** Only at the step `signaling`. */
  readonly inner?: SupportState;
}

/** The rule of a plan's steps, without its `modifiers`. Where no supports matter, its key is the step. */
export function planRule(plan: Plan): Rule {
  const { start, nodes } = plan;
  const needSupports = leadingToSignaling(plan);
  const plain = new Map<Step, PlanState>();
  const enter = (step: Step, model: Model, supports: () => Pair<Supports>): PlanState => {
    if (!needSupports.has(step)) {
      if (!plain.has(step)) plain.set(step, Object.freeze({ step }));
      return plain.get(step) as PlanState;
    }
    const known = supports();
    return step === 'signaling'
      ? { step, known, inner: new SupportState(known, model, midpoint) }
      : { step, known };
  };
  const sendingAt = ({ step, inner }: PlanState, station: number): Runs => {
    if (typeof step === 'number') return nodes[step].send[station];
    return sendingFrom(
      step === 'signaling' ? (inner as SupportState).thresholds[station] : STATELESS[step],
    );
  };
  const rule: Rule<PlanState> = {
    start: (model) => enter(start, model, () => supportsAtStart(model)),
    sends: (state, station, ready) => contains(sendingAt(state, station), ready),
    next(state, sent, model, inForce) {
      const { step, known } = state;
      if (state.inner) {
        const inner = state.inner.next(sent, model, inForce);
        return { step, known: inner.known, inner };
      }
      if (typeof step !== 'number') return state;
      return enter(nodes[step].next[codeOfActions(sent)], model, () =>
        perStation((station) => {
          const followed = inForce?.(station) ?? atLengths(sendingAt(state, station));
          return supportsAfter(model, station, (known as Pair<Supports>)[station], followed, sent);
        }),
      );
    },
    key: ({ step, known }) => (known ? `${step} ${supportsKey(known)}` : step),
    possible: ({ known }, station, ready) => !known || contains(known[station].ready.runs, ready),
  };
  const isThreshold = (runs: Runs): boolean => runs.length === 0 || runs[0][1] === Infinity;
  const steps = [start, ...nodes.flatMap(({ next }) => next)];
  return withFacts(rule as GeneralRule<PlanState>, {
    neverSends:
      steps.every((step) => typeof step === 'number' || step === 'never') &&
      nodes.every(({ send }) => send.every((runs) => runs.length === 0)),
    ...(nodes.every(({ send }) => send.every(isThreshold)) && {
      thresholds: (state) => perStation((station) => sendingAt(state, station)[0]?.[0] ?? Infinity),
    }),
  });
}
