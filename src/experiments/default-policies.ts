import { hasUnboundedBursts } from '../model/events.js';
import { stationsOf, type Model } from '../model/types.js';

/** The names of the policies that are compared where the user names none. */
export function defaultPolicies(model: Model<number>): string[] {
  const noHighestLength = model.capacity.some(
    (capacity, station) => capacity === Infinity && hasUnboundedBursts(model, station),
  );
  return [
    noHighestLength ? 'bracket' : 'signaling',
    'threshold:2',
    'never',
    ...(stationsOf(model) > 2 ? ['probe:2'] : []),
    'centralized',
  ];
}
