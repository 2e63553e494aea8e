import { dirname } from 'node:path';
import { checkKeys, isPlainObject, refuse } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { setupOf, type Scenario } from '../model/scenario.js';
import { FileError } from './files/file-error.js';
import { FILE_LIMITS } from './files/limits.js';
import { FILE_KEYS, keyFor, tidyValue, withKnownKeys } from './files/spelling.js';
import { readText } from './files/text.js';
import { parseYaml } from './files/yaml.js';

export interface LoadScenarioOptions {
  /** Keys that replace those of the file, such as `{ slot: '20ms' }`. */
  readonly overrides?: Partial<Scenario> & { readonly slot?: string };
  /** Hears what is doubtful about the logs. Default: `process.emitWarning`. */
  readonly onWarning?: (warning: string) => void;
}

/** Checks a scenario as a file has it, and reads its logs. */
async function resolve(
  input: Record<string, unknown>,
  folder: string,
  warn: (warning: string) => void,
): Promise<Scenario> {
  checkKeys(input, FILE_KEYS);
  const { traces, slot, ...scenario } = input;
  if (traces !== undefined) {
    if ('requests' in scenario) refuse('requests', 'the logs already fix them. Remove requests.');
    // Faults in the other keys are told before a long read.
    setupOf({ ...scenario, requests: [[], []], weights: null });
    const { loadRequests } = await import('./logs/requests.js');
    scenario.requests = await loadRequests(traces, slot, folder, warn);
  } else if (slot !== undefined) refuse('slot', 'has a meaning only with traces. Remove it.');
  setupOf(scenario);
  return scenario as unknown as Scenario;
}

/**
 * Reads and checks a YAML or JSON scenario, with the request logs that it names. An error names
 * the file, the line and the fix.
 *
 * @example
 * await compare(await loadScenario('service.yaml'));
 */
export async function loadScenario(
  path: string,
  { overrides = {}, onWarning = (text) => process.emitWarning(text) }: LoadScenarioOptions = {},
): Promise<Scenario> {
  const text = await readText(path, FILE_LIMITS.scenarioBytes);
  const { data, lines } = parseYaml(text, (line, problem) => new FileError(path, line, problem));
  if (!isPlainObject(data)) {
    throw new FileError(
      path,
      null,
      'this is not a scenario. Give keys and values, one a line, such as "arrival: 0.4" and "service: 0.5". A log goes under the key traces.',
    );
  }
  if ('plan' in data && 'checksum' in data) {
    throw new FileError(path, null, 'this is a saved policy, not a scenario. Give it to --policy.');
  }
  try {
    const entries = Object.entries(withKnownKeys(data, FILE_KEYS));
    const tidied = Object.fromEntries(entries.map(([key, value]) => [key, tidyValue(key, value)]));
    return await resolve({ ...tidied, ...overrides }, dirname(path), onWarning);
  } catch (error) {
    const fromFile = error instanceof InputError && !Object.hasOwn(overrides, error.key ?? '');
    if (!fromFile || error instanceof FileError) throw error;
    const typed = [...lines].findLast(([key]) => keyFor(key, FILE_KEYS) === error.key);
    throw new FileError(path, typed?.[1] ?? null, error.message);
  }
}
