// A sweep's point as a job's data. It names a policy file by its digest, and never by a path.
import { z } from 'zod';
import { SETTING_KEYS } from '../../experiments/settings.js';
import { checkKeys, refuse } from '../../model/checks.js';
import { count, InputError } from '../../model/errors.js';
import { SCENARIO_KEYS, type Scenario } from '../../model/scenario.js';
import type { JobSpec, PolicyRef } from '../job-spec.js';
import { VERSION } from '../version.js';

/** Every job carries the logs, so they must be short. */
const MAX_REQUESTS = 200_000;

const orderSchema = z.object({
  version: z.string(),
  scenario: z.record(z.string(), z.unknown()),
  settings: z.record(z.string(), z.unknown()),
  policies: z.array(z.object({ name: z.string(), digest: z.string().optional() })),
});

export type Order = z.infer<typeof orderSchema>;

export function orderOf({ scenario, settings, policies }: JobSpec): Order {
  const { requests } = scenario;
  if (requests && requests[0].length + requests[1].length > MAX_REQUESTS) {
    refuse(
      'redis',
      `takes logs of up to ${count(MAX_REQUESTS)} requests. Run this sweep on one machine.`,
    );
  }
  return {
    version: VERSION,
    scenario: { ...scenario, requests: requests?.map((slots) => Array.from(slots)) },
    settings: { ...settings },
    policies: policies.map(({ name, file }) => ({ name, digest: file?.digest })),
  };
}

/** Reads a job's data. Its policies are built-ins, or among the worker's `own` files. */
export function specOf(data: unknown, own: readonly PolicyRef[]): JobSpec {
  const order = orderSchema.safeParse(data).data;
  if (order?.version !== VERSION) {
    throw new InputError(
      `a worker has tacit-routing ${VERSION}, and the job is not from that version. Install one version on all machines.`,
    );
  }
  checkKeys(order.scenario, SCENARIO_KEYS);
  checkKeys(order.settings, SETTING_KEYS);
  const policies = order.policies.map(({ name, digest }): PolicyRef => {
    if (digest === undefined) return { name };
    const file = own.find((ref) => ref.file?.digest === digest)?.file;
    if (file) return { name, file };
    throw new InputError(
      `a worker has no policy file with the text of ${name}. Copy the file to each worker, and name it there: tacit worker --policy ${name}`,
    );
  });
  return { scenario: order.scenario as unknown as Scenario, settings: order.settings, policies };
}
