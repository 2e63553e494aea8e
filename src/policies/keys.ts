// Keys of states that are made of other states.
import { RunError } from '../model/errors.js';

/** Makes a function from any key to a text that stays apart from its neighbours when joined. */
export function keyTexts(): (key: unknown) => string {
  // Keys that are objects cannot be joined as text, so they get a number each.
  const numbers = new WeakMap<object, number>();
  let numbered = 0;
  return (key) => {
    if (Object(key) !== key) return `${(typeof key)[0]}${String(key).length}:${String(key)}`;
    if (!numbers.has(key as object)) numbers.set(key as object, numbered++);
    return `#${numbers.get(key as object)};`;
  };
}

/** Equal for equal plain data: numbers, texts, booleans, and lists and objects of those. */
export function dataKey(data: unknown): string {
  if (typeof data === 'string') return JSON.stringify(data);
  if (Object(data) !== data) return String(data);
  if (Array.isArray(data)) return `[${Array.from(data, dataKey).join()}]`;
  if (Object.getPrototypeOf(data) === Object.prototype)
    return `{${dataKey(Object.entries(data as object))}}`;
  throw new RunError(
    null,
    null,
    'a state that is not plain data, such as a Map or an instance of a class, needs a key. Add key: (state) => text.',
  );
}
