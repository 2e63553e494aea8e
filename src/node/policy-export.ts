// A module's default export is a policy or, where its name has numbers, a function that makes one.
import { messageOf } from '../model/errors.js';
import { checkPolicy, type Policy } from '../operators/controller.js';
import { FileError } from './files/file-error.js';
import { thrownIn } from './policy-module.js';

type Maker = (...given: unknown[]) => unknown;

/** The names of a function's parameters, or null where their number is not plain from its text. */
function parametersOf(make: Maker): string[] | null {
  const text = String(make);
  if (/\barguments\b|\[native code\]/.test(text)) return null;
  if (/^[\w\s$]*\(\s*\{/.test(text)) return []; // a controller, which takes its context apart
  const list = /^[\w\s$]*\(([\w\s,$]*)\)/.exec(text) ?? /^(?:async\s+)?([\w$]+)\s*=>/.exec(text);
  return list && (list[1].match(/[\w$]+/g) ?? []);
}

/** Whether a function treats its first parameter as a controller's context, and not as a number. */
function readsContext(make: Maker, first: string): boolean {
  const text = String(make);
  return (
    /^_|^(ctx|context)$/.test(first) ||
    text.split(/[^\w$.]/).some((word) => word.startsWith(`${first}.`))
  );
}

function formOf(path: string, make: Maker): string {
  const names = parametersOf(make) ?? Array<string>(make.length).fill('number');
  return [path, ...names.map((name) => name.toUpperCase())].join(':');
}

function checked(path: string, value: unknown, what: string): Policy {
  try {
    return checkPolicy(value, what);
  } catch (error) {
    throw new FileError(path, null, messageOf(error));
  }
}

/** A function of one parameter is taken for a controller. If it proves not to be, this says why. */
function asController(path: string, make: Maker): Policy {
  const hint = `If it makes a policy from a number, name it as ${formOf(path, make)}`;
  const controller = (context: unknown): unknown => {
    let operator: unknown;
    try {
      operator = make(context);
    } catch (error) {
      throw new Error(`${messageOf(error).replace(/\.$/, '')}. ${hint}`, { cause: error });
    }
    if (typeof operator === 'function') return operator;
    throw new Error(`it gave no operator. ${hint}`);
  };
  return Object.assign(controller, make) as Policy;
}

export async function policyFromExport(
  path: string,
  exported: unknown,
  numbers: readonly number[],
): Promise<Policy> {
  if (typeof exported !== 'function') {
    const policy = checked(path, exported, 'its default export');
    if (numbers.length === 0) return policy;
    throw new FileError(
      path,
      null,
      `its default export is a policy, and takes no numbers. Write ${path}, or export a function such as (k) => threshold(k).`,
    );
  }
  const make = exported as Maker;
  const names = parametersOf(make);
  if (numbers.length === 0) {
    if (!names?.length || readsContext(make, names[0])) return make as Policy;
    if (names.length === 1) return asController(path, make);
  }
  const takes = names?.length ?? Math.max(make.length, numbers.length);
  if (takes !== numbers.length) {
    throw new FileError(
      path,
      null,
      `its default export takes ${takes || 'no'} number${takes === 1 ? '' : 's'}, not ${numbers.length}. Write ${formOf(path, make)}.`,
    );
  }
  const call = `its default export, called with ${numbers.join(' and ')}`;
  let made: unknown;
  try {
    made = await make(...numbers);
  } catch (error) {
    throw thrownIn(path, `${call}, threw`, error);
  }
  return checked(path, made, call);
}
