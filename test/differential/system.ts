// A second, plain reading of a scenario and of one slot. Nothing in it comes from src.

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const upTo = (size) => Array.from({ length: size }, (_, i) => i);

/** Every way of taking one `[value, chance]` from each list, as `[values, chance]`. */
export function product(lists) {
  return lists.reduce(
    (all, list) =>
      all.flatMap(([values, chance]) => list.map(([value, p]) => [[...values, value], chance * p])),
    [[[], 1]],
  );
}

const entriesOf = (law) => Object.entries(law).map(([value, chance]) => [Number(value), chance]);

function arrivalsOf(arrival) {
  if (typeof arrival === 'number') return entriesOf({ 0: 1 - arrival, 1: arrival });
  if (!('poisson' in arrival)) return entriesOf(arrival);
  const law = [[0, Math.exp(-arrival.poisson)]];
  for (let k = 1; law[k - 1][1] > 1e-30; k++) law.push([k, (law[k - 1][1] * arrival.poisson) / k]);
  return law;
}

/** `[[arrivals, departure], chance]` for all that can happen at a station. */
function eventsOf(arrival, service, exclusive) {
  const events = exclusive
    ? [
        [[1, 0], arrival],
        [[0, 1], service],
        [[0, 0], 1 - arrival - service > 1e-12 ? 1 - arrival - service : 0],
      ]
    : product([arrivalsOf(arrival), entriesOf({ 0: 1 - service, 1: service })]);
  return events.filter(([, chance]) => chance > 0);
}

function holdingOf(cost = 'linear') {
  if (typeof cost === 'function') return cost;
  const coefficients = { linear: [0, 1], quadratic: [0, 0, 1] }[cost] ?? cost.polynomial;
  return (length) => sum(coefficients.map((coefficient, power) => coefficient * length ** power));
}

export function systemOf(scenario) {
  const { stations = 2, transferCost = 0, lossCost = 0, discount = 1, horizon } = scenario;
  const each = (value) => (Array.isArray(value) ? value : upTo(stations).map(() => value));
  const service = each(scenario.service);
  const capacity = each(scenario.capacity ?? null).map((size) => size ?? Infinity);
  const events = each(scenario.arrival).map((arrival, i) =>
    eventsOf(arrival, service[i], scenario.events === 'exclusive'),
  );
  const priors = each(scenario.initial ?? 0).map((prior) =>
    typeof prior === 'number' ? [[prior, 1]] : entriesOf(prior),
  );
  const laws = upTo(stations).map(() => new Map());
  return {
    ...{ stations, capacity, priors, transferCost, lossCost, discount, horizon },
    holding: holdingOf(scenario.cost),
    weight: (t) => (scenario.weights?.[t] ?? 1) * discount ** t,

    /** A station's `[ready length, chance]` pairs, and the arrivals that it expects to lose. */
    readyFrom(station, queue) {
      if (!laws[station].has(queue)) {
        const law = new Map();
        let lost = 0;
        for (const [[arrivals, departure], chance] of events[station]) {
          const grown = Math.max(queue - departure, 0) + arrivals;
          const ready = Math.min(grown, capacity[station]);
          law.set(ready, (law.get(ready) ?? 0) + chance);
          lost += chance * (grown - ready);
        }
        laws[station].set(queue, { law: [...law], lost });
      }
      return laws[station].get(queue);
    },

    /** The next lengths when each station sends `to` another or null, and what that costs. */
    move(ready, to) {
      const moved = ready.map(
        (length, i) => length - (to[i] === null ? 0 : 1) + to.filter((at) => at === i).length,
      );
      const queues = moved.map((length, i) => Math.min(length, capacity[i]));
      const transfers = to.filter((at) => at !== null).length;
      return { queues, paid: transferCost * transfers + lossCost * (sum(moved) - sum(queues)) };
    },
  };
}

/** What a slot costs before its decisions. */
export function openingCost(system, queues, t) {
  return sum(
    queues.map(
      (queue, i) => system.holding(queue, t) + system.lossCost * system.readyFrom(i, queue).lost,
    ),
  );
}

export function readyLengths(system, queues) {
  return product(queues.map((queue, i) => system.readyFrom(i, queue).law));
}
