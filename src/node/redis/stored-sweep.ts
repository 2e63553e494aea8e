// A sweep as workers get it. It names a policy file by its digest, and never by a path.
import type { Redis } from 'ioredis';
import { z } from 'zod';
import { SETTING_KEYS } from '../../experiments/settings.js';
import { axesOf } from '../../experiments/sweep/grid.js';
import { parametersIn } from '../../experiments/sweep/parameters.js';
import { checkKeys, refuse } from '../../model/checks.js';
import { count, InputError } from '../../model/errors.js';
import { SCENARIO_KEYS, type Scenario } from '../../model/scenario.js';
import { suffixOf, type FileRef, type PolicyRef } from '../job-spec.js';
import { Sweep } from '../sweep/sweep.js';

export const MAX_REQUESTS = 5_000_000;

/** Small enough that a slow link still carries the lease and the jobs' locks in between. */
const PIECE_BYTES = 64 * 1024;
/** How long a stored sweep outlives the last sign of its run. */
export const STORED_MS = 60_000;

const storedSchema = z.object({
  fingerprint: z.string(),
  scenario: z.record(z.string(), z.unknown()),
  settings: z.record(z.string(), z.unknown()),
  policies: z.array(
    z.object({ name: z.string(), suffix: z.string(), digest: z.string().optional() }),
  ),
  axes: z.array(z.string()),
});

export function checkStorable({ base: { scenario } }: Sweep): void {
  const requests = scenario.requests?.reduce((sum, { length }) => sum + length, 0) ?? 0;
  if (requests <= MAX_REQUESTS) return;
  refuse(
    'redis',
    `takes logs of up to ${count(MAX_REQUESTS)} requests, and these have ${count(requests)}. Run this sweep on one machine.`,
  );
}

export function textOfSweep({ base, axes, fingerprint }: Sweep): string {
  const { scenario, settings, policies } = base;
  return JSON.stringify({
    fingerprint,
    scenario: { ...scenario, requests: scenario.requests?.map((slots) => Array.from(slots)) },
    settings: { ...settings },
    policies: policies.map((ref) => ({
      name: ref.name,
      suffix: suffixOf(ref),
      digest: ref.file?.digest,
    })),
    axes: axes.map(({ name, values }) => `${name}=${values.join(',')}`),
  } satisfies z.infer<typeof storedSchema>);
}

/** Reads a stored sweep. Its policies are built-ins, or among the worker's `own` files. */
export function sweepFromText(text: string, own: readonly FileRef[]): Sweep {
  const stored = storedSchema.parse(JSON.parse(text));
  checkKeys(stored.scenario, SCENARIO_KEYS);
  checkKeys(stored.settings, SETTING_KEYS);
  const policies = stored.policies.map(({ name, suffix, digest }): PolicyRef => {
    if (digest === undefined) return { name, suffix };
    const file = own.find((candidate) => candidate.digest === digest);
    if (file) return { name, suffix, file };
    const path = name.slice(0, name.length - suffix.length);
    throw new InputError(
      `a worker has no policy file with the text of ${path}. Copy the file to each worker, and name it there: tacit worker --policy ${path}`,
    );
  });
  const scenario = stored.scenario as unknown as Scenario<number>;
  // Typed arrays pass to the threads far faster than lists.
  const requests = scenario.requests?.map((slots) => Float64Array.from(slots));
  return new Sweep(
    {
      scenario: { ...scenario, ...(requests && { requests }) },
      settings: stored.settings,
      policies,
    },
    axesOf(
      stored.axes,
      stored.policies.flatMap(({ suffix }) => parametersIn(suffix)),
    ),
    stored.fingerprint,
  );
}

const piecesIn = (bytes: number): number => Math.ceil(bytes / PIECE_BYTES);

/** Stores a text, unless all of it is there. Its size goes in last. */
export async function storeText(redis: Redis, key: string, bytes: Buffer): Promise<void> {
  const pieces = piecesIn(bytes.length);
  while ((await redis.hlen(key)) <= pieces) {
    for (let piece = 0; piece < pieces; piece++) {
      const part = bytes.subarray(piece * PIECE_BYTES, (piece + 1) * PIECE_BYTES);
      await Promise.all([redis.hset(key, piece, part), redis.pexpire(key, STORED_MS)]);
    }
    await redis.hset(key, 'bytes', bytes.length);
  }
}

/** A stored text, or null if any of it is missing, as after a restart of Redis. */
export async function fetchText(redis: Redis, key: string): Promise<string | null> {
  const pieces = piecesIn(Number(await redis.hget(key, 'bytes')));
  const parts: Buffer[] = [];
  while (parts.length < pieces) {
    const part = await redis.hgetBuffer(key, String(parts.length));
    if (!part) return null;
    parts.push(part);
  }
  return pieces > 0 ? Buffer.concat(parts).toString() : null;
}
