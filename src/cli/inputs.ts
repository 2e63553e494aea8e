// The scenario of a command, from its file and its flags.
import { refuse } from '../model/checks.js';
import { setupOf, type Scenario } from '../model/scenario.js';
import type { PolicyRef } from '../node/job-spec.js';
import { reportLine, type LogReport } from '../node/logs/report.js';
import type { Listeners } from '../node/logs/requests.js';
import { openPolicyFile } from '../node/policy-file.js';
import { loadScenario, withLogs, withoutArrivals } from '../node/scenario-file.js';
import type { Flags } from './options.js';
import { tell } from './print/terminal.js';
import { overridesOf } from './scenario-values.js';

const EXAMPLE: Scenario = { arrival: 0.4, service: 0.5, cost: 'quadratic' };

export interface ScenarioRead {
  readonly scenario: Scenario<number>;
  /** What was read from each log, if there are logs. */
  readonly logs?: readonly LogReport[];
}

async function baseOf(policies: readonly PolicyRef[]): Promise<Scenario<number>> {
  const files = await Promise.all(policies.map(({ file }) => file && openPolicyFile(file.path)));
  return files.find((opened) => opened?.scenario)?.scenario ?? EXAMPLE;
}

/**
 * Flags override the file. Without a file they override the scenario of a saved policy among
 * `policies`, or else the example. What is read from logs goes to standard error.
 */
export async function readScenario(
  flags: Flags,
  file: string | undefined,
  policies: readonly PolicyRef[] = [],
  more: Partial<Scenario<number>> = {},
): Promise<ScenarioRead> {
  const overrides = { ...overridesOf(flags), ...more };
  const logs: LogReport[] = [];
  const listeners: Listeners = {
    onWarning: (warning) => tell(`warning: ${warning}`),
    onRead(report) {
      logs.push(report);
      tell(reportLine(report));
    },
  };
  if (file !== undefined) {
    const scenario = await loadScenario<number>(file, { overrides, ...listeners });
    return logs.length > 0 ? { scenario, logs } : { scenario };
  }
  const base = await baseOf(policies);
  if ('traces' in overrides) {
    return {
      scenario: await withLogs({ ...withoutArrivals(base), ...overrides }, '.', listeners),
      logs,
    };
  }
  if ('slot' in overrides) refuse('slot', 'has a meaning only with logs. Did you mean --slots?');
  const scenario = { ...base, ...overrides };
  setupOf(scenario);
  return { scenario };
}

export async function scenarioFrom(
  ...given: Parameters<typeof readScenario>
): Promise<Scenario<number>> {
  return (await readScenario(...given)).scenario;
}
