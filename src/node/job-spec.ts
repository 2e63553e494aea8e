import { experimentOf } from '../experiments/experiment.js';
import type { Experiment } from '../experiments/jobs.js';
import type { CompareSettings } from '../experiments/settings.js';
import type { Scenario } from '../model/scenario.js';
import type { Policy } from '../operators/controller.js';
import { policyNamed } from '../operators/policy-names.js';
import { isPolicyPath, openPolicyFile } from './policy-file.js';

/** A built-in by its name, or a file on this machine. */
export interface PolicyRef {
  readonly name: string;
  readonly file?: { readonly path: string; readonly digest: string };
}

/** A comparison as plain data, which can go to another thread. */
export interface JobSpec {
  readonly scenario: Scenario;
  readonly settings: CompareSettings;
  readonly policies: readonly PolicyRef[];
}

export async function policyRef(name: string): Promise<PolicyRef> {
  if (!isPolicyPath(name)) return { name };
  return { name, file: { path: name, digest: (await openPolicyFile(name)).digest } };
}

export async function policyOf({ name, file }: PolicyRef, scenario: Scenario): Promise<Policy> {
  return file ? (await openPolicyFile(file.path)).policyFor(scenario) : policyNamed(name);
}

export async function experimentFrom({
  scenario,
  settings,
  policies,
}: JobSpec): Promise<Experiment> {
  const named = await Promise.all(
    policies.map(async (ref) => [ref.name, await policyOf(ref, scenario)]),
  );
  return experimentOf({ ...scenario, ...settings, policies: Object.fromEntries(named) });
}
