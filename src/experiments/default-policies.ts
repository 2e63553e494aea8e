import { stationsOf, type Model } from '../model/types.js';
import { misfitOf } from '../policies/fit.js';
import { signaling } from '../policies/signaling.js';

/** The names of the policies that are compared where the user names none. */
export function defaultPolicies(model: Model<number>): string[] {
  return [
    misfitOf(signaling(), model) === null ? 'signaling' : 'bracket',
    'threshold:2',
    'never',
    ...(stationsOf(model) > 2 ? ['probe:2'] : []),
    'centralized',
  ];
}
