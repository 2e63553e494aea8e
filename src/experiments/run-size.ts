// How much is simulated, unless the user says otherwise.
import { stationsOf, type Model } from '../model/types.js';

export const MAX_SLOTS = 1e12;

const USUAL_REPLICATIONS = 20;

/** A long-run replication has this many slots at all stations together: 200,000 for two. */
const STATION_SLOTS = 400_000;

/** However many stations there are, each needs time to forget its start. */
const FEWEST_SLOTS = 2400;

/** A discounted sum is first cut off where a slot weighs this little. */
const LAST_WEIGHT = 1e-15;

/** In the long run, waits count only after this share of a replication. */
export const WAITS_WARM_UP = 0.1;

/** Whether costs are means a slot, and not a total over a horizon or under a discount. */
export function isLongRun({ horizon, discount }: Model<number>): boolean {
  return horizon === null && discount === undefined;
}

export function usualSlots(model: Model<number>): number {
  if (model.horizon !== null) return model.horizon;
  if (model.discount === undefined)
    return Math.max(FEWEST_SLOTS, Math.round(STATION_SLOTS / stationsOf(model)));
  return Math.min(MAX_SLOTS, Math.ceil(Math.log(LAST_WEIGHT) / Math.log(model.discount)));
}

/** Short runs get as much work in all as long ones, and hundreds of stations need fewer runs. */
export function usualReplications(model: Model<number>): number {
  const stations = stationsOf(model);
  const enough = (STATION_SLOTS * USUAL_REPLICATIONS) / (stations * usualSlots(model));
  if (isLongRun(model)) return Math.min(USUAL_REPLICATIONS, Math.ceil(2 * enough));
  return Math.max(USUAL_REPLICATIONS, Math.round(Math.min(40_000 / stations, enough)));
}

/** A long-run replication keeps a series of batches, and any other only its totals. */
export function maxReplications(model: Model<number>): number {
  return isLongRun(model) ? 10_000 : 2_000_000;
}
