import { RATE_ROUNDING } from '../model/dynamics.js';
import { movesOf } from '../model/events.js';
import type { Model } from '../model/types.js';
import type { BoundPolicy } from '../policies/bound.js';

const rounded = (rate: number): number => Number(rate.toPrecision(12));

/**
 * Whether the jobs at `stations`, taken together, grow without bound.
 * @param sent The most that they can pass on to other stations a slot.
 */
function overload(model: Model<number>, stations: readonly number[], sent = 0): string | null {
  if (stations.some((station) => model.capacity[station] < Infinity)) return null;
  const arrival = stations.reduce((sum, station) => sum + model.arrival[station], 0);
  const service = stations.reduce((sum, station) => sum + model.service[station], 0);
  const random = stations.some((station) => movesOf(model, station).length > 1);
  // At equal rates a random total has no drift, and so no steady state; a deterministic one has.
  const level = Math.abs(arrival - service - sent) <= RATE_ROUNDING * (service + sent);
  if (level ? !random : arrival < service + sent) return null;
  return `gets ${rounded(arrival)} jobs a slot and can serve at most ${rounded(service)}`;
}

/**
 * Why the long-run average is infinite, or null where no load argument says so. With a horizon or
 * a discount there is no such average, and so no reason.
 * @param policy Null for any policy at all.
 */
export function instability(
  model: Model<number>,
  policy: Pick<BoundPolicy, 'sendRates'> | null,
): string | null {
  if (model.horizon !== null || model.discount !== undefined) return null;
  const stations = [...model.service.keys()];
  const together = overload(model, stations);
  if (together) return `the system ${together}`;
  for (const station of stations) {
    const sent = policy?.sendRates[station] ?? 1;
    const alone = overload(model, [station], sent);
    const passed = sent === 0 ? 'sends none' : `can send at most ${rounded(sent)}`;
    if (alone) return `station ${station} ${alone}, and ${passed}`;
  }
  return null;
}
