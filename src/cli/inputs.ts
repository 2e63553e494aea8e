// The scenario and the policies of a command, from its file and its flags.
import { existsSync } from 'node:fs';
import { refuse } from '../model/checks.js';
import { setupOf, type Scenario } from '../model/scenario.js';
import { policyRef, type PolicyRef } from '../node/job-spec.js';
import { openPolicyFile } from '../node/policy-file.js';
import { loadScenario } from '../node/scenario-file.js';
import type { Flags } from './options.js';
import { tell } from './print/terminal.js';
import { overridesOf } from './scenario-values.js';

const EXAMPLE: Scenario = { arrival: 0.4, service: 0.5, cost: 'quadratic' };

export async function policiesFrom(
  { policy }: Flags,
  fallback: readonly string[],
): Promise<PolicyRef[]> {
  if (!Array.isArray(policy)) return fallback.map((name) => ({ name }));
  // A path may hold a comma.
  const names = policy.flatMap((text: string) => (existsSync(text) ? [text] : text.split(',')));
  const distinct = [...new Set(names.map((name) => name.trim()).filter(Boolean))];
  if (distinct.length === 0) refuse('policy', 'names no policy. Give one, such as signaling.');
  return Promise.all(distinct.map(policyRef));
}

/**
 * Flags override the file. Without a file they override the scenario of a saved policy among
 * `policies`, or else the example.
 */
export async function scenarioFrom(
  flags: Flags,
  file: string | undefined,
  policies: readonly PolicyRef[] = [],
  more: Partial<Scenario<number>> = {},
): Promise<Scenario> {
  const overrides = { ...overridesOf(flags), ...more } as Partial<Scenario>;
  if (file !== undefined) {
    return loadScenario(file, { overrides, onWarning: (warning) => tell(`warning: ${warning}`) });
  }
  if ('slot' in overrides) refuse('slot', 'has a meaning only with logs. Did you mean --slots?');
  const files = await Promise.all(policies.map(({ file }) => file && openPolicyFile(file.path)));
  const scenario = {
    ...(files.find((opened) => opened?.scenario)?.scenario ?? EXAMPLE),
    ...overrides,
  };
  setupOf(scenario);
  return scenario;
}
