import { experimentOf } from '../experiments/experiment.js';
import type { Experiment } from '../experiments/jobs.js';
import type { CompareSettings } from '../experiments/settings.js';
import type { Scenario } from '../model/scenario.js';
import type { Policy } from '../operators/controller.js';
import { policyNamed } from '../operators/policy-names.js';
import { FileError } from './files/file-error.js';
import { openPolicyFile, policyDigest, policyIn } from './policy-file.js';
import { pathIn } from './policy-path.js';

export interface FileRef {
  readonly path: string;
  readonly digest: string;
}

/** A built-in by its name, or a file on this machine. */
export interface PolicyRef {
  /** As the user wrote it, and as results show it. */
  readonly name: string;
  readonly file?: FileRef;
  /**
   * Its numbers and modifiers, such as `:4+cooldown:2`. A built-in needs them only where they
   * differ from those in `name`, as at a point of a sweep.
   */
  readonly suffix?: string;
}

/** A comparison as plain data, which can go to another thread. */
export interface JobSpec {
  readonly scenario: Scenario<number>;
  readonly settings: CompareSettings;
  readonly policies: readonly PolicyRef[];
}

export async function policyRef(name: string): Promise<PolicyRef> {
  const path = pathIn(name);
  if (path === undefined) return { name };
  const file = { path, digest: await policyDigest(path) };
  return { name, file, suffix: name.slice(path.length) };
}

const builtInOf = (name: string): string => name.split(/[:+]/)[0];

export function suffixOf({ name, file, suffix }: PolicyRef): string {
  return suffix ?? (file ? '' : name.slice(builtInOf(name).length));
}

export async function policyOf(ref: PolicyRef, scenario: Scenario<number>): Promise<Policy> {
  const { name, file } = ref;
  if (!file) return policyNamed(builtInOf(name) + suffixOf(ref));
  const opened = await openPolicyFile(file.path);
  // Each thread reads the file for itself, and all must run the text that the digest stands for.
  if (opened.digest !== file.digest) {
    throw new FileError(file.path, null, 'it was edited after this command began. Start it again.');
  }
  return policyIn(opened, file.path, suffixOf(ref), scenario);
}

export async function experimentFrom({
  scenario,
  settings,
  policies,
}: JobSpec): Promise<Experiment> {
  const named = await Promise.all(
    policies.map(async (ref) => [ref.name, await policyOf(ref, scenario)]),
  );
  return experimentOf({
    ...scenario,
    ...settings,
    ...(named.length > 0 && { policies: Object.fromEntries(named) }),
  });
}
