import type { Axis } from '../../experiments/sweep/grid.js';
import { count } from '../../model/errors.js';
import { toModel, type Scenario } from '../../model/scenario.js';
import { stationsOf, type Model, type Pmf } from '../../model/types.js';

/** Of more stations than this, only the first few and the last are shown. */
const LISTED = 8;

/** One text where the stations are alike, else each station's. */
function ofEach(texts: readonly string[]): string {
  if (new Set(texts).size === 1) return texts[0];
  if (texts.length === 2) return texts.join(' and ');
  const shown = texts.length > LISTED ? [...texts.slice(0, 3), '…', texts.at(-1)] : texts;
  return `[${shown.join(', ')}]`;
}

const rounded = (value: number): number => Number(value.toPrecision(6));

function lawText({ lengths, probabilities }: Pmf): string {
  return `{${lengths.map((length, i) => `${length}: ${rounded(probabilities[i])}`).join(', ')}}`;
}

function priorText(prior: Pmf): string {
  const { lengths } = prior;
  if (lengths.length === 1) return String(lengths[0]);
  return lengths.length > 4 ? `${lengths[0]} to ${lengths.at(-1)}` : lawText(prior);
}

function arrivalText({ arrival, bursts }: Model<number>, station: number): string {
  const law = bursts?.[station];
  if (!law) return String(arrival[station]);
  if (law.omitted > 0) return `Poisson ${arrival[station]}`;
  if (law.lengths.length <= 4) return lawText(law);
  return `${rounded(arrival[station])} in bursts of up to ${law.lengths.at(-1)}`;
}

function meaningOfCosts(
  { horizon, weights, discount }: Model<number>,
  varies: (key: string) => boolean,
): string {
  const rate = varies('discount') ? '' : ` by ${discount} a slot`;
  const discounted = discount === undefined ? '' : `, discounted${rate}`;
  if (horizon === null) return discounted ? `totals${discounted}` : 'long-run means a slot';
  const slots = varies('horizon')
    ? 'the horizon'
    : `${count(horizon)} slot${horizon === 1 ? '' : 's'}`;
  return `${weights ? 'weighted ' : ''}totals over ${slots}${discounted}`;
}

/** What a scenario is, and what its costs mean. The numbers that `axes` set read "varied". */
export function scenarioLine(scenario: Scenario<number>, axes: readonly Axis[] = []): string {
  const model = toModel(scenario);
  const { cost = 'linear' } = scenario;
  const varies = (key: string, at = 0): boolean =>
    axes.some((axis) => axis.key === key && (axis.index ?? at) === at);
  const textsOf = (key: string, values: readonly unknown[]): string[] =>
    values.map((value, at) =>
      varies(key, at) ? 'varied' : value === Infinity ? 'unlimited' : String(value),
    );
  const each = (key: string, values: readonly unknown[]): string => ofEach(textsOf(key, values));
  const start = each('initial', model.initial.map(priorText));
  const arrivals = model.arrival.map((_, station) => arrivalText(model, station));
  const price = (key: 'transferCost' | 'lossCost', name: string): string | false =>
    (model[key] > 0 || varies(key)) && `${name} ${each(key, [model[key]])}`;
  const parts = [
    varies('stations')
      ? 'stations varied'
      : stationsOf(model) > 2 && `${count(stationsOf(model))} stations`,
    scenario.requests
      ? `arrivals from logs${scenario.door === false ? ', with no admission queue' : ''}`
      : `arrival ${each('arrival', arrivals)}`,
    `service ${each('service', model.service)}`,
    model.events === 'exclusive' && 'exclusive events',
    start !== '0' && `start ${start}`,
    model.capacity.some(Number.isFinite) && `capacity ${each('capacity', model.capacity)}`,
    typeof cost === 'object'
      ? `polynomial cost [${textsOf('cost', cost.polynomial).join(', ')}]`
      : `${cost} cost`,
    price('transferCost', 'transfer cost'),
    price('lossCost', 'loss cost'),
  ];
  const text = parts.filter(Boolean).join(', ');
  return `${text[0].toUpperCase()}${text.slice(1)}. Costs are ${meaningOfCosts(model, varies)}.`;
}
