// Policies by name: NAME[:NUMBER…][+MODIFIER[:NUMBER…]…].
import { refuse, suggest } from '../model/checks.js';
import { InputError, show } from '../model/errors.js';
import { bracket, hysteresis, mean, never, threshold } from '../policies/built-ins.js';
import { centralized } from '../policies/centralized.js';
import { probe } from '../policies/probe.js';
import type { Rule } from '../policies/rule.js';
import { signaling } from '../policies/signaling.js';
import type { Yardstick } from '../policies/yardstick.js';
import type { Policy } from './controller.js';
import type { Modifier } from './modifier.js';
import { atLeast, budget, chance, cooldown, periodic } from './modifiers.js';

/** What makes it, an example of its name, and the numbers that it takes. */
type Entry<Made> = readonly [make: (...numbers: number[]) => Made, example: string, takes?: string];

const POLICIES: readonly Entry<Rule | Yardstick>[] = [
  [signaling, 'signaling'],
  [bracket, 'bracket'],
  [mean, 'mean'],
  [never, 'never'],
  [centralized, 'centralized'],
  [threshold, 'threshold:2', 'a whole number of jobs'],
  [hysteresis, 'hysteresis:4:1', 'a high mark and a lower one, in whole jobs'],
  [probe, 'probe:2', 'a whole number of stations to read, from 1'],
];

const MODIFIERS: readonly Entry<Modifier>[] = [
  [atLeast, 'at-least:2', 'a whole number of jobs'],
  [cooldown, 'cooldown:3', 'a whole number of slots'],
  [budget, 'budget:2:10', 'whole numbers of jobs and of slots'],
  [periodic, 'periodic:3', 'a whole number of slots, from 1'],
  [chance, 'chance:0.5', 'a probability'],
];

const wordOf = (term: string): string => term.split(':')[0];

/** The number that `text` spells in decimal digits, or NaN. */
export function numberNamed(text: string): number {
  return /^-?(\d+\.?\d*|\.\d+)(e-?\d+)?$/i.test(text) ? Number(text) : NaN;
}

function made<Made>(term: string, kind: string, entries: readonly Entry<Made>[]): Made {
  const [word, ...texts] = term.split(':');
  const entry = entries.find(([, example]) => wordOf(example) === word);
  const fail = (fix: string): never => refuse('policy', `${show(term)} is not a ${kind}. ${fix}`);
  if (!entry) {
    if (kind === 'policy' && MODIFIERS.some(([, example]) => wordOf(example) === word))
      fail(`It is a modifier: put a policy before it, as in signaling+${term}.`);
    return fail(
      suggest(
        term,
        entries.map(([, example]) => example),
      ),
    );
  }
  const [make, example, takes] = entry;
  const form = takes ? `Give ${takes}, as in ${example}.` : `Write ${example}, with no number.`;
  const numbers = texts.map(numberNamed);
  const fits = (value: number): boolean =>
    example.includes('.') ? value >= 0 : Number.isInteger(value);
  if (numbers.length !== example.split(':').length - 1 || !numbers.every(fits)) fail(form);
  try {
    return make(...numbers);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const range = /from [\d,]+ to [\d,]+/.exec(error.message)?.[0];
    return fail(range ? `${form} The number must be ${range}.` : form);
  }
}

/** `policy` under the modifiers that `terms` name, such as `['at-least:2', 'cooldown:3']`. */
export function underModifiers<P extends Policy<number>>(policy: P, terms: readonly string[]): P {
  return terms.reduce((inner, term) => made(term, 'modifier', MODIFIERS)(inner) as P, policy);
}

/** The built-in policy that the command line calls `name`, such as `threshold:2+cooldown:3`. */
export function policyNamed(name: string): Rule | Yardstick {
  const [first, ...terms] = String(name).split('+');
  return underModifiers(made(first, 'policy', POLICIES), terms);
}
