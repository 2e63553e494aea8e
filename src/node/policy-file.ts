import type { Scenario } from '../model/scenario.js';
import type { Policy } from '../operators/controller.js';
import { policyNamed } from '../operators/policy-names.js';
import { digestOf } from './digest.js';
import { FILE_LIMITS } from './files/limits.js';
import { readText } from './files/text.js';

export interface PolicyFile {
  /** Of its text, so that the same file is known on another machine. */
  readonly digest: string;
  /** The scenario that a saved policy was solved for. */
  readonly scenario?: Scenario;
  /** The policy, once it is known to suit `scenario`. */
  policyFor(scenario?: Scenario): Policy;
}

export function isPolicyPath(name: string): boolean {
  return /[/\\]|\.[a-z]+$/i.test(name);
}

async function open(path: string): Promise<PolicyFile> {
  const text = await readText(path, FILE_LIMITS.policyBytes);
  const digest = digestOf(text);
  if (/\.[cm]?[jt]s$/i.test(path)) {
    const policy = await (await import('./policy-module.js')).importPolicy(path);
    return { digest, policyFor: () => policy };
  }
  const { parseSavedPolicy, checkSameScenario } = await import('./saved-policy.js');
  const saved = parseSavedPolicy(path, text);
  return {
    digest,
    scenario: saved.scenario,
    policyFor(scenario) {
      if (scenario) checkSameScenario(path, saved.scenario, scenario);
      return saved.policy;
    },
  };
}

const opened = new Map<string, Promise<PolicyFile>>();

/** Opens a file once on each thread, however many jobs of a command need it. */
export function openPolicyFile(path: string): Promise<PolicyFile> {
  if (!opened.has(path)) opened.set(path, open(path));
  return opened.get(path) as Promise<PolicyFile>;
}

/**
 * Gives the policy that `--policy` would: a built-in by its name, the default export of a `.ts` or
 * `.js` module, or what `savePolicy` wrote. A module's code runs.
 *
 * @param scenario Where given, a saved policy must have been solved for it.
 */
export async function loadPolicy(name: string, scenario?: Scenario): Promise<Policy> {
  return isPolicyPath(name) ? (await open(name)).policyFor(scenario) : policyNamed(name);
}
