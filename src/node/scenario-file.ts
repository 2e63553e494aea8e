import { dirname } from 'node:path';
import { checkKeys, isPlainObject, refuse, wholeNumber } from '../model/checks.js';
import { count, InputError, show } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { setupOf, type Scenario } from '../model/scenario.js';
import { FileError } from './files/file-error.js';
import { FILE_LIMITS } from './files/limits.js';
import { FILE_KEYS, keyFor, tidyValue, withKnownKeys } from './files/spelling.js';
import { readText } from './files/text.js';
import { parseYaml } from './files/yaml.js';
import type { LogReport } from './logs/report.js';
import type { Listeners } from './logs/requests.js';

export interface LoadScenarioOptions<N extends number = 2> {
  /** Keys that replace those of the file, such as `{ slot: '20ms' }`. */
  readonly overrides?: Partial<Scenario<N>> & { readonly slot?: string };
  /** Hears what is doubtful about the logs. Default: `process.emitWarning`. */
  readonly onWarning?: (warning: string) => void;
  /** Hears what was read from each station's log. */
  readonly onRead?: (report: LogReport) => void;
}

type Keys = Record<string, unknown>;

/** The scenario's `stations`, which its logs set unless there are just two. */
function stationsFor({ stations }: Keys, logs: number, what: string): { stations?: number } {
  if (stations !== undefined && stations !== logs) {
    refuse(
      'stations',
      `there are ${show(stations)}, but ${what} ${count(logs)}. Give one log a station, or remove stations.`,
    );
  }
  return logs === 2 ? {} : { stations: logs };
}

export function withoutArrivals(scenario: object): Keys {
  return Object.fromEntries(
    Object.entries(scenario).filter(([key]) => key !== 'arrival' && key !== 'requests'),
  );
}

/** Checks a scenario as a file has it, and reads its logs, whose paths are relative to `folder`. */
export async function withLogs(
  input: Keys,
  folder: string,
  listeners: Listeners,
): Promise<Scenario<number>> {
  checkKeys(input, FILE_KEYS);
  const { traces: given, slot, ...scenario } = input;
  if (given !== undefined) {
    if ('requests' in scenario) refuse('requests', 'the logs already fix them. Remove requests.');
    const { tracesOf } = await import('./logs/trace.js');
    const traces = tracesOf(given, folder);
    const isSplit = traces[0].by !== undefined;
    if (!isSplit)
      Object.assign(scenario, stationsFor(scenario, traces.length, 'the list of logs has'));
    // Faults in the other keys are told before a long read. Until then, a list may give the stations.
    const listed = [scenario.service, scenario.initial, scenario.capacity].find(Array.isArray);
    const stations = scenario.stations ?? (isSplit && listed ? Math.max(2, listed.length) : 2);
    const requests = Array.from(
      { length: wholeNumber(2, LIMITS.stations)(stations, 'stations') },
      () => [],
    );
    const { door } = setupOf({ ...scenario, stations, requests, weights: null });
    const { loadRequests } = await import('./logs/requests.js');
    const read = await loadRequests(traces, { slot, door }, listeners);
    Object.assign(scenario, stationsFor(scenario, read.length, 'the values in the column by are'), {
      requests: read,
    });
  } else if (slot !== undefined) refuse('slot', 'has a meaning only with traces. Remove it.');
  setupOf(scenario);
  return scenario as unknown as Scenario<number>;
}

/**
 * Reads and checks a YAML or JSON scenario, with the request logs that it names. An error names
 * the file, the line and the fix.
 *
 * For a file that may have more stations, or bursts, write `loadScenario<number>(path)`.
 *
 * @example
 * await compare(await loadScenario('service.yaml'));
 */
export function loadScenario(path: string, options?: LoadScenarioOptions): Promise<Scenario>;
export function loadScenario<N extends number>(
  path: string,
  options?: LoadScenarioOptions<N>,
): Promise<Scenario<N>>;
export function loadScenario(path: string, options?: LoadScenarioOptions): Promise<Scenario>;
export async function loadScenario(
  path: string,
  {
    overrides = {},
    onWarning = (text) => process.emitWarning(text),
    onRead = () => {},
  }: LoadScenarioOptions<number> = {},
): Promise<Scenario<number>> {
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
    const listeners = { onWarning, onRead };
    if (!('traces' in overrides))
      return await withLogs({ ...tidied, ...overrides }, dirname(path), listeners);
    // Logs from a flag take the place of the file's arrivals, and are found from the working folder.
    return await withLogs({ ...withoutArrivals(tidied), ...overrides }, '.', listeners);
  } catch (error) {
    const fromFile = error instanceof InputError && !Object.hasOwn(overrides, error.key ?? '');
    if (!fromFile || error instanceof FileError) throw error;
    const typed = [...lines].findLast(([key]) => keyFor(key, FILE_KEYS) === error.key);
    throw new FileError(path, typed?.[1] ?? null, error.message);
  }
}
