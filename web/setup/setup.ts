// From the texts of the fields to a scenario that the library has checked.
import {
  InputError,
  never,
  policyNamed,
  simulate,
  toModel,
  type GraphNode,
  type Pair,
  type Scenario,
} from 'tacit-routing';
import {
  FIELD_NAMES,
  FIELDS,
  MAX_TEXT,
  SOLVED,
  type About,
  type Field,
  type Texts,
} from './fields.js';
import { quoted } from './link.js';

export interface Setup {
  readonly scenario: Scenario<number> & { readonly stations: number };
  /** The name of the policy that is shown, and of the one that it is costed against. */
  readonly policies: Pair<string>;
  readonly seed: string;
  /** Where a policy is the solved one, what `solve` found, once it has. */
  readonly graph?: readonly GraphNode[];
}

export type Problems = Partial<Record<Field, string>>;

/** A number where the text is one. The library refuses any other text, and says why. */
function numberIn(text: string): number | string {
  const value = text.trim() === '' ? NaN : Number(text.replace(/^(\s*0),/, '$1.'));
  return Number.isNaN(value) ? text.trim() : value;
}

/** A number, or a law such as `1: 0.9, 5: 0.1` or `poisson: 0.4`. */
function lawIn(text: string): unknown {
  if (!text.includes(':')) return numberIn(text);
  const entries = text
    .replace(/[{}"]/g, '')
    .split(',')
    .map((entry) => entry.split(/:(.*)/));
  return Object.fromEntries(entries.map(([key, chance = '']) => [key.trim(), numberIn(chance)]));
}

const bufferIn = (text: string): unknown =>
  /^(|unlimited|none)$/i.test(text.trim()) ? null : numberIn(text);
const priceIn = (text: string): unknown => (text.trim() === '' ? 0 : numberIn(text));

/** The library's message, without the key that it starts with. */
function reasonOf(error: unknown): string {
  if (!(error instanceof InputError)) throw error;
  return error.key ? error.message.replace(/^\S+ /, '') : error.message;
}

/** Has the library check one value alone, so that every wrong field gets its own message. */
function checked(key: keyof Scenario, value: unknown): unknown {
  toModel({ arrival: 0, service: 0, [key]: value });
  return value;
}

/** One value for all stations, or one each with semicolons between. */
function oneOrEach(text: string, stations: number, read: (text: string) => unknown): unknown {
  const parts = text.split(';');
  if (parts.length === 1) return read(text);
  if (parts.length !== stations) {
    throw new InputError(
      `There are ${parts.length} values for ${stations} stations. Give one for all, or one each.`,
    );
  }
  return parts.map((part, station) => {
    try {
      return read(part);
    } catch (error) {
      throw new InputError(`Station ${station}: ${reasonOf(error)}`);
    }
  });
}

function checkPolicy(name: string, scenario: Setup['scenario'] | null): void {
  if (name !== SOLVED) {
    const policy = policyNamed(name);
    if (scenario) simulate({ ...scenario, policy }); // refuses one that does not fit; runs nothing
  } else if (scenario && (scenario.stations > 2 || toModel(scenario).bursts)) {
    throw new InputError('The solver takes two stations and no bursts. Choose another policy.');
  }
}

export function readSetup(texts: Texts): { setup: Setup | null; problems: Problems } {
  const problems: Problems = {};
  const isClean = (): boolean => Object.keys(problems).length === 0;
  /** Runs `read` unless the field is wrong already, and keeps its refusal as the field's problem. */
  const at = <Value>(field: Field, read: (text: string) => Value): Value | undefined => {
    try {
      if (!problems[field]) return read(texts[field]);
    } catch (error) {
      problems[field] = reasonOf(error);
    }
  };

  for (const field of FIELD_NAMES) {
    const { choices, group }: About = FIELDS[field];
    if (texts[field].length > MAX_TEXT)
      problems[field] = `This is too long. Give at most ${MAX_TEXT} characters.`;
    else if (choices && group !== 'policies' && !choices.includes(texts[field]))
      problems[field] = `${quoted(texts[field])} is not on offer. Choose one from the list.`;
  }
  const stations = Number(texts.stations);
  const each = (field: Field, key: keyof Scenario, read: (text: string) => unknown): unknown =>
    at(field, (text) =>
      oneOrEach(text, problems.stations ? text.split(';').length : stations, (part) =>
        checked(key, read(part)),
      ),
    );
  const scenario = {
    stations,
    arrival: each('arrival', 'arrival', lawIn),
    service: each('service', 'service', numberIn),
    initial: each('start', 'initial', lawIn),
    capacity: each('capacity', 'capacity', bufferIn),
    events: texts.events,
    cost: texts.cost,
    transferCost: at('transferCost', (text) => checked('transferCost', priceIn(text))),
    lossCost: at('lossCost', (text) => checked('lossCost', priceIn(text))),
  } as Setup['scenario'];
  try {
    if (isClean()) toModel(scenario);
  } catch (error) {
    problems[(error as InputError).key === 'events' ? 'events' : 'start'] = reasonOf(error);
  }

  const sound = isClean() ? scenario : null;
  const nameIn = (policy: Field, modifiers: Field): string => {
    const terms = texts[modifiers]
      .replace(/\s*:\s*/g, ':')
      .split(/[+\s]+/)
      .filter(Boolean);
    const name = [texts[policy], ...terms].join('+');
    at(policy, (text) => checkPolicy(text, sound));
    if (terms.length === 0 || problems[policy]) return name;
    if (texts[policy] === SOLVED) problems[modifiers] = 'The solved policy takes no modifiers.';
    at(modifiers, () => checkPolicy(name, sound));
    return name;
  };
  const policies = [nameIn('policy', 'modifiers'), nameIn('rival', 'rivalModifiers')] as const;
  const seed = texts.seed.trim();
  at('seed', () => simulate({ arrival: 0, service: 0, policy: never(), seed }));
  return { setup: isClean() ? { scenario, policies, seed } : null, problems };
}
