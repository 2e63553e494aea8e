// Reads what `savePolicy` wrote. It is apart from the writer, so that zod loads only when needed.
import { z } from 'zod';
import { FALLBACKS } from '../exact/solver/plan.js';
import { policyOfPlan } from '../experiments/solve/plan-policy.js';
import { InputError, show } from '../model/errors.js';
import { RUN_KEYS, setupOf, twoStations, type Scenario } from '../model/scenario.js';
import type { Rule } from '../policies/rule.js';
import { digestOf } from './digest.js';
import { FileError } from './files/file-error.js';
import { canonical, POLICY_FORMAT, VERSION } from './saved-policy-writer.js';

const index = z.int().min(0);
const step = z.union([index, z.enum(FALLBACKS)]);
const runs = z.array(z.tuple([index, index.nullable().transform((to) => to ?? Infinity)]));
const planSchema = z
  .object({
    start: step,
    nodes: z.array(z.object({ send: z.tuple([runs, runs]), next: z.array(step).length(4) })),
    modifiers: z.array(z.string()).max(8).optional(),
  })
  .refine(({ start, nodes }) =>
    [start, ...nodes.flatMap(({ next }) => next)].every(
      (to) => typeof to !== 'number' || to < nodes.length,
    ),
  );

export interface SavedPolicy {
  readonly policy: Rule;
  readonly scenario: Scenario;
}

export function parseSavedPolicy(path: string, text: string): SavedPolicy {
  const damaged = (how: string): FileError =>
    new FileError(
      path,
      null,
      `the saved policy is damaged: ${how}. Make it again with tacit solve --out.`,
    );
  let data: Record<string, unknown> | null;
  try {
    data = JSON.parse(text);
  } catch {
    throw damaged('it is not whole JSON');
  }
  if (data?.format !== POLICY_FORMAT) {
    throw new FileError(
      path,
      null,
      'this is not a saved policy. Give a file from tacit solve --out, or a .ts or .js module.',
    );
  }
  if (typeof data.version === 'number' && data.version > VERSION) {
    throw new FileError(
      path,
      null,
      `it has format version ${data.version}, and this Tacit reads up to ${VERSION}. Upgrade tacit-routing.`,
    );
  }
  const { checksum, ...content } = data;
  const plan = planSchema.safeParse(data.plan);
  if (!plan.success) throw damaged(`${['plan', ...plan.error.issues[0].path].join('.')} is wrong`);
  if (checksum !== digestOf(content)) throw damaged('it does not match its checksum');
  try {
    return { policy: policyOfPlan(plan.data), scenario: data.scenario as Scenario };
  } catch (error) {
    throw error instanceof InputError ? damaged('plan.modifiers is wrong') : error;
  }
}

const valueText = (value: unknown): string => show(value ?? null).replace(/^null$/, 'none');

/** Refuses a scenario other than the one that the policy was solved for. */
export function checkSameScenario(path: string, saved: Scenario, scenario: Scenario): void {
  const fix = 'Use its own scenario, or solve this one.';
  if (scenario.requests) {
    throw new FileError(path, null, `it was solved for a different scenario, without logs. ${fix}`);
  }
  twoStations(setupOf(scenario, RUN_KEYS), 'a saved policy');
  const [then, now] = [canonical(saved), canonical(scenario)];
  const key = Object.keys({ ...then, ...now }).find(
    (name) => digestOf([then[name]]) !== digestOf([now[name]]),
  );
  if (key) {
    throw new FileError(
      path,
      null,
      `it was solved for a different scenario, where ${key} is ${valueText(then[key])}, not ${valueText(now[key])}. ${fix}`,
    );
  }
}
