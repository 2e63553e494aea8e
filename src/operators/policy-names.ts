import { refuse, suggest } from '../model/checks.js';
import { show } from '../model/errors.js';
import { centralized, mean, never, signaling, threshold } from '../policies/built-ins.js';
import type { Rule, Yardstick } from '../policies/rule.js';

const BY_NAME = new Map<string, () => Rule | Yardstick>(
  Object.entries({ signaling, mean, never, centralized }),
);

/** The built-in policy that the command line calls `name`, such as `signaling` or `threshold:2`. */
export function policyNamed(name: string): Rule | Yardstick {
  const make = BY_NAME.get(name);
  if (make) return make();
  const k = /^threshold:(\d+)$/.exec(name)?.[1];
  if (k !== undefined) return threshold(Number(k));
  const fix = name.startsWith('threshold')
    ? 'Give a whole number of jobs, as in threshold:2.'
    : suggest(name, [...BY_NAME.keys(), 'threshold:2']);
  refuse('policy', `${show(name)} is not a policy. ${fix}`);
}
