// The texts of the scenario's flags as values.
import { refuse } from '../model/checks.js';
import { InputError, show } from '../model/errors.js';
import { tidyValue } from '../node/files/spelling.js';
import { parseYaml } from '../node/files/yaml.js';
import type { Flags } from './options.js';
import { SCENARIO_FLAGS } from './scenario-flags.js';
import { valuesOf } from './values.js';

const SINGLE_VALUES = ['stations', 'horizon', 'discount', 'transferCost', 'lossCost', 'events'];

/** As YAML needs it: a space after each colon and comma, and quotes around a lone hyphen. */
function spaced(text: string): string {
  return text.replace(/"[^"]*"|'[^']*'|[:,]\s*|(?<![^\s:,[])-(?=\s*(?:[,}\]]|$))/g, (found) =>
    found === '-' ? '"-"' : /^[:,]/.test(found) ? `${found} ` : found,
  );
}

function asScenarioValue(text: string, key: string): unknown {
  if (text.trim() === '') refuse(key, 'has no value. Give one, or leave the flag out.');
  if (key === 'slot') return text;
  if (SINGLE_VALUES.includes(key)) return tidyValue(key, text);
  if (/,\s*$/.test(text)) refuse(key, `${show(text)} ends in a comma. Add a value, or remove it.`);
  if (key === 'traces' && !/^\s*\[|\{/.test(text)) return text.split(',');
  const fault = (): Error =>
    new InputError(`${key}: ${show(text)} cannot be read. Check its brackets, or see --help.`, key);
  const items = parseYaml(`[${spaced(text)}]`, fault).data as unknown[];
  if (items.length === 0) refuse(key, 'has no value. Give one, or leave the flag out.');
  const single = items.length === 1 && (key !== 'weights' || Array.isArray(items[0]));
  return tidyValue(key, single ? items[0] : items);
}

export function overridesOf(flags: Flags): Record<string, unknown> {
  return valuesOf(
    flags,
    Object.fromEntries(Object.keys(SCENARIO_FLAGS).map((key) => [key, asScenarioValue])),
  );
}
