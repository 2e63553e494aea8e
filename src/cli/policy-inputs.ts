// The policies that `--policy` names.
import { refuse } from '../model/checks.js';
import { policyRef, type PolicyRef } from '../node/job-spec.js';
import { existingPathIn } from '../node/policy-path.js';
import type { Flags } from './options.js';

/** The most commas that are looked for in one path. */
const MAX_COMMAS = 8;

/** Splits a list at its commas, but for those in the path of an existing file. */
function namesIn(list: string): string[] {
  if (existingPathIn(list) === list) return [list];
  const parts = list.split(',');
  const names: string[] = [];
  for (let from = 0, to = 1; from < parts.length; from = to++) {
    const nameTo = (end: number): string => parts.slice(from, end).join(',').trim();
    for (let end = to + 1; end <= Math.min(parts.length, from + MAX_COMMAS + 1); end++) {
      if ((existingPathIn(nameTo(end))?.length ?? 0) > nameTo(end).lastIndexOf(',')) to = end;
    }
    names.push(nameTo(to));
  }
  return names;
}

/** Without `--policy`, the built-ins of `fallback`. To a comparison, none means the default table. */
export async function policiesFrom(
  { policy }: Flags,
  fallback: readonly string[] = [],
): Promise<PolicyRef[]> {
  if (!Array.isArray(policy)) return fallback.map((name) => ({ name }));
  const distinct = [...new Set(policy.flatMap(namesIn).filter(Boolean))];
  if (distinct.length === 0) refuse('policy', 'names no policy. Give one, such as signaling.');
  return Promise.all(distinct.map(policyRef));
}
