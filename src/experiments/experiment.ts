import { isPlainObject, refuse } from '../model/checks.js';
import { show } from '../model/errors.js';
import { setupOf, type Scenario } from '../model/scenario.js';
import { checkPolicy, type Policy } from '../operators/controller.js';
import { policyNamed } from '../operators/policy-names.js';
import { isPurePolicy } from '../policies/bound.js';
import { misfitOf } from '../policies/fit.js';
import { defaultPolicies } from './default-policies.js';
import type { Experiment, NamedPolicy } from './jobs.js';
import type { Progress } from './sampling.js';
import { SETTING_KEYS, settingsOf, type CompareSettings } from './settings.js';

/** A scenario, the policies to cost on it, and how to get the numbers. */
export interface CompareOptions<N extends number = 2> extends Scenario<N>, CompareSettings {
  /**
   * Policies by name, or names of built-ins. Default: signaling, threshold:2, never and
   * centralized; probe:2 too beyond two stations, and bracket where signaling cannot serve.
   */
  readonly policies?: Readonly<Record<string, Policy<N>>> | readonly string[];
  /** Hears what is being done, and how far that has come. */
  readonly onProgress?: (progress: Progress) => void;
}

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

export function experimentOf(options: CompareOptions | CompareOptions<number>): Experiment {
  const setup = setupOf(options, [...SETTING_KEYS, 'policies', 'onProgress']);
  const settings = settingsOf(options, setup);
  const policies = policiesOf(options.policies ?? defaultPolicies(setup.model));
  for (const { name, policy } of policies) {
    const misfit = misfitOf(policy, setup.model);
    if (misfit) refuse('policy', `${name}: ${misfit}`);
  }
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
