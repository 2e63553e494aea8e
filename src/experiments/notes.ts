import { isConvexIncreasing } from '../model/cost.js';
import type { Model } from '../model/types.js';
import { reachIn } from '../sinks/system.js';
import type { Costing } from './costing.js';
import type { NamedPolicy } from './jobs.js';

/** What to tell users about a scenario that is accepted all the same. */
export function notesOn(model: Model<number>): string[] {
  // A cost need not be defined at lengths that no queue can reach.
  const reachable = model.horizon === null ? Infinity : reachIn(model, false)(model.horizon - 1);
  const longest = Math.min(1000, Math.max(...model.capacity), reachable);
  try {
    if (isConvexIncreasing(model, longest)) return [];
  } catch {
    return []; // if a run meets that length, it reports the fault itself
  }
  return ["The cost is not convex and increasing, so the paper's guarantees do not apply."];
}

export function notesOnWaits({ horizon, discount }: Model<number>): string[] {
  if (horizon !== null || discount === undefined) return [];
  return ['Waits are not discounted: they are those of all jobs served within a run.'];
}

/** Each note once, after the names of the policies that it is about. */
export function byNote(
  policies: readonly (readonly [name: string, notes: readonly string[]])[],
): string[] {
  const names = new Map<string, string[]>();
  for (const [name, notes] of policies)
    for (const note of notes) names.set(note, [...(names.get(note) ?? []), name]);
  return Array.from(names, ([note, about]) => `${about.join(', ')}: ${note}`);
}

/** Why policies were simulated, and what they say of themselves. */
export function notesOnPolicies(
  policies: readonly NamedPolicy[],
  { attempts, bounds }: Pick<Costing, 'attempts' | 'bounds'>,
): string[] {
  return byNote(
    policies.map(({ name }, i) => {
      const attempt = attempts.get(i);
      const because = attempt && 'because' in attempt && attempt.because;
      const why = because ? [`Simulated, because ${because}.`] : [];
      return [name, [...why, ...(bounds[i]?.notes ?? [])]];
    }),
  );
}
