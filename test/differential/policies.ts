// The policies as the manual defines them, written a second time. A policy is given by its name,
// or as `{ sending, successors, modifiers }`: a machine of three states with tables of decisions.
import * as tacit from '../../src/index.js';
import { product, upTo } from './system.js';

const termsOf = (text) =>
  text
    .split('+')
    .filter(Boolean)
    .map((term) => term.split(':').map((part, i) => (i > 0 ? Number(part) : part)));

const machineSends = ({ sending }, state, station, ready) =>
  sending[state * 8 + (station % 2) * 4 + Math.min(ready - 1, 3)];
const machineNext = ({ successors }, state, sent) => successors[state * 4 + sent[0] * 2 + sent[1]];

/** The policy as Tacit has it. */
export function productPolicy(policy) {
  if (typeof policy === 'string') return tacit.policyNamed(policy);
  return termsOf(policy.modifiers).reduce(
    (rule, [word, ...numbers]) => tacit[word.replace('-l', 'L')](...numbers)(rule),
    {
      start: () => 0,
      sends: (state, station, ready) => machineSends(policy, state, station, ready),
      next: (state, sent) => machineNext(policy, state, sent),
    },
  );
}

// A rule has `start`, `plan(state, ready)`, which gives each station `{ to, chance(length) }`, and
// `next(state, plans, to, ready)`, where `plans` are those that were in force.

const from = (least, to = null) => ({ to, chance: (length) => Number(length >= least) });
const sentIn = (to) => to.map((at) => Number(at !== null));

const readyOf = (system, station, lengths) => [
  ...new Set(lengths.flatMap((queue) => system.readyFrom(station, queue).law.map(([at]) => at))),
];

/** The paper's policy. Its state is each queue's possible lengths. */
function onSupports(system) {
  return {
    start: system.priors.map((prior) => prior.map(([length]) => length)),
    plan(supports) {
      const all = supports.flatMap((lengths, i) => readyOf(system, i, lengths));
      return supports.map(() => from((Math.min(...all) + Math.max(...all)) / 2));
    },
    next: (supports, plans, to) =>
      supports.map((lengths, i) => {
        const next = readyOf(system, i, lengths)
          .filter((ready) => plans[i].chance(ready) !== Number(to[i] === null))
          .map((ready) => system.move([ready, ready], to).queues[i]);
        return [...new Set(next)].sort((a, b) => a - b);
      }),
  };
}

/** `bracket`, and `signaling` at more than two stations. */
function onRanges(system, guesses) {
  const { stations, capacity } = system;
  const widened = (ranges) =>
    ranges.map(([low, high], i) =>
      guesses
        ? [Math.max(low - 1, 0), Math.min(high + 1, capacity[i])]
        : [Math.min(...readyOf(system, i, [low])), Math.max(...readyOf(system, i, [high]))],
    );
  return {
    start: { turn: 0, ranges: system.priors.map((prior) => [prior[0][0], prior.at(-1)[0]]) },
    plan({ turn, ranges }) {
      const wide = widened(ranges);
      const rank = (i) => (wide[i][0] + wide[i][1]) * stations + ((i - turn + stations) % stations);
      const order = upTo(stations).sort((a, b) => rank(a) - rank(b));
      const plans = [];
      while (order.length > 0) {
        const group = order.length === 3 ? order.splice(0) : [order.shift(), order.pop()];
        const ends = group.flatMap((i) => wide[i]);
        const least = Math.max((Math.min(...ends) + Math.max(...ends)) / 2, guesses ? 2 : 1);
        group.forEach((i, place) => (plans[i] = from(least, group[(place + 1) % group.length])));
      }
      return plans;
    },
    next: ({ turn, ranges }, plans, to) => ({
      turn: (turn + 1) % stations,
      ranges: widened(ranges).map((range, i) => {
        const first = (test) => upTo(200).find((at) => test(plans[i].chance(at))) ?? Infinity;
        const told = range.map((end) =>
          to[i] === null
            ? Math.min(end, first((chance) => chance === 1) - 1)
            : Math.max(
                end,
                first((chance) => chance > 0),
              ),
        );
        return told.map((end) => system.move(Array(stations).fill(end), to).queues[i]);
      }),
    }),
  };
}

function ruleOf(system, policy, [word, first, second]) {
  const all = upTo(system.stations);
  if (word === 'signaling' && system.stations === 2) return onSupports(system);
  if (word === 'signaling' || word === 'bracket') return onRanges(system, word === 'bracket');
  if (word === 'hysteresis') {
    const turned = (on, ready) => all.map((i) => ready[i] >= first || (on[i] && ready[i] > second));
    return {
      start: all.map(() => false),
      plan: (on, ready) => turned(on, ready).map((isOn) => from(isOn ? 1 : Infinity)),
      next: (on, _plans, _to, ready) => turned(on, ready),
    };
  }
  if (word !== 'machine')
    return { start: 0, plan: () => all.map(() => from(first ?? Infinity)), next: () => 0 };
  return {
    start: 0,
    plan: (state) =>
      all.map((i) => ({ to: null, chance: (at) => Number(machineSends(policy, state, i, at)) })),
    next: (state, _plans, to) => machineNext(policy, state, sentIn(to)),
  };
}

/** The share of a station's chance that a modifier leaves. `past` has its last actions, latest first. */
function allowance([word, first, second], length, past, t) {
  const sentInLast = (slots) => past.slice(0, slots).filter(Boolean).length;
  if (word === 'at-least') return Number(length >= first);
  if (word === 'cooldown') return Number(sentInLast(first) === 0);
  if (word === 'budget') return Number(sentInLast(second - 1) < first);
  return word === 'periodic' ? Number(t % first === 0) : first;
}

function modified(system, rule, modifiers) {
  const others = (i) => upTo(system.stations).filter((at) => at !== i);
  const memory = Math.max(
    0,
    ...modifiers.map(
      ([word, first, second]) => ({ cooldown: first, budget: second - 1 })[word] ?? 0,
    ),
  );
  const period = modifiers.reduce((all, [word, n]) => (word === 'periodic' ? all * n : all), 1);
  return {
    start: {
      inner: rule.start,
      t: 0,
      past: upTo(system.stations).map(() => Array(memory).fill(0)),
    },
    outcomes({ inner, t, past }, ready) {
      const plans = rule.plan(inner, ready).map(({ to, chance }, i) => ({
        to,
        chance: (length) =>
          modifiers.reduce(
            (left, modifier) => left * allowance(modifier, length, past[i], t),
            length > 0 ? chance(length) : 0,
          ),
      }));
      const choices = plans.map(({ to, chance }, i) => {
        const [sends, targets] = [chance(ready[i]), to === null ? others(i) : [to]];
        const all = [[null, 1 - sends], ...targets.map((at) => [at, sends / targets.length])];
        return all.filter(([, share]) => share > 0);
      });
      return product(choices).map(([to, chance]) => ({
        to,
        chance,
        state: {
          inner: rule.next(inner, plans, to, ready),
          t: (t + 1) % period,
          past: past.map((own, i) => [sentIn(to)[i], ...own].slice(0, memory)),
        },
      }));
    },
  };
}

function centralized(ready) {
  const [lengths, to] = [[...ready], ready.map(() => null)];
  for (const i of upTo(ready.length).sort((a, b) => ready[b] - ready[a] || a - b)) {
    const shortest = lengths.indexOf(Math.min(...lengths));
    if (lengths[i] - lengths[shortest] < 2) continue;
    to[i] = shortest;
    lengths[i]--;
    lengths[shortest]++;
  }
  return [[to, 1]];
}

/** At up to three stations, a station reads one other or all of them. */
function probing(ready, reads) {
  return product(
    ready.map((own, i) => {
      const others = upTo(ready.length).filter((at) => at !== i);
      const samples = reads === 1 ? others.map((at) => [at]) : [others];
      return samples.flatMap((sample) => {
        const least = Math.min(...sample.map((at) => ready[at]));
        const targets = own - least >= 2 ? sample.filter((at) => ready[at] === least) : [null];
        return targets.map((at) => [at, 1 / samples.length / targets.length]);
      });
    }),
  );
}

/** `{ start, outcomes(state, ready) }`, where an outcome is `{ to, chance, state }`. */
export function plainPolicy(system, policy) {
  const [base, ...modifiers] = termsOf(
    typeof policy === 'string' ? policy : `machine+${policy.modifiers}`,
  );
  const route = { centralized, probe: (ready) => probing(ready, base[1]) }[base[0]];
  if (!route) return modified(system, ruleOf(system, policy, base), modifiers);
  return {
    start: 0,
    outcomes: (_, ready) => route(ready).map(([to, chance]) => ({ to, chance, state: 0 })),
  };
}

/** A rule of Tacit's, such as the solver's answer, to be played by the plain slot. */
export function played(rule, model) {
  const numbers = new Map();
  const held = (inner) => {
    const key = rule.key ? rule.key(inner) : JSON.stringify(inner);
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return { inner, toJSON: () => numbers.get(key) };
  };
  return {
    start: held(rule.start(model)),
    outcomes({ inner }, ready) {
      const sent = ready.map((length, i) => Number(length > 0 && rule.sends(inner, i, length)));
      const to = sent.map((bit, i) => (bit ? 1 - i : null));
      return [{ to, chance: 1, state: held(rule.next(inner, sent, model)) }];
    },
  };
}
