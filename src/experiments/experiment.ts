import { isPlainObject, refuse } from '../model/checks.js';
import { show } from '../model/errors.js';
import { parseScenario, type Scenario } from '../model/scenario.js';
import { checkPolicy, type Policy } from '../operators/controller.js';
import { policyNamed } from '../operators/policy-names.js';
import { isPurePolicy } from '../policies/joint.js';
import { defaultPolicies } from './default-policies.js';
import type { Experiment, NamedPolicy } from './jobs.js';
import type { Progress } from './sampling.js';
import { SETTING_KEYS, settingsOf, type CompareSettings } from './settings.js';

export interface CompareOptions extends Scenario, CompareSettings {
  /** Policies by name, or names of built-ins. Default: signaling, threshold:2, never, centralized. */
  readonly policies?: Readonly<Record<string, Policy>> | readonly string[];
  readonly onProgress?: (progress: Progress) => void;
}

export const DEFAULT_POLICIES: readonly string[] = [
  'signaling',
  'threshold:2',
  'never',
  'centralized',
];

function policiesOf(given: unknown): NamedPolicy[] {
  if (Array.isArray(given) && given.length > 0 && given.every((name) => typeof name === 'string')) {
    return given.map((name) => ({ name, policy: policyNamed(name) }));
  }
  if (!isPlainObject(given) || Object.keys(given).length === 0) {
    refuse(
      'policies',
      `${show(given)} names no policies. Give them by name, as in { signaling: signaling(), mine }.`,
    );
  }
  return Object.entries(given).map(([name, policy]) => ({
    name,
    policy: checkPolicy(policy, `policies.${name}`),
  }));
}

export function experimentOf(options: CompareOptions): Experiment {
  const setup = parseScenario(options, [...SETTING_KEYS, 'policies', 'onProgress']);
  const settings = settingsOf(options, setup);
  const policies = policiesOf(options.policies ?? defaultPolicies(setup.model));
  const controller = policies.find(({ policy }) => !isPurePolicy(policy));
  for (const [key, needsRule] of [
    ['method', 'exact'],
    ['engine', 'batch'],
  ] as const) {
    if (controller && settings[key] === needsRule) {
      refuse(
        key,
        `${needsRule} needs rules, and ${controller.name} is a controller. Use auto, or write it as a rule.`,
      );
    }
  }
  return { setup, policies, settings };
}
