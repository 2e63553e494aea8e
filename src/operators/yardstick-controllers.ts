import { Observable, type Subscriber } from 'rxjs';
import { KEEP } from '../model/actions.js';
import { routerOf, type Yardstick } from '../policies/yardstick.js';
import type { Answer, Controller } from './controller.js';

/** Controllers, for one run, that pool their ready lengths and answer as the yardstick says. */
export function yardstickControllers(yardstick: Yardstick, stations: number): Controller<number>[] {
  const router = routerOf(yardstick, stations);
  const outputs: Subscriber<Answer<number>>[] = [];
  const generators: (() => number)[] = [];
  const lengths = Array<number>(stations).fill(0);
  const targets = new Int32Array(stations);
  let seen = 0;
  const controller: Controller<number> =
    ({ station, random }) =>
    (observations$) =>
      new Observable((output) => {
        outputs[station] = output;
        generators[station] = random;
        return observations$.subscribe(({ ready }) => {
          lengths[station] = ready;
          if (++seen < stations) return;
          seen = 0;
          try {
            router.route(lengths, targets, generators);
            targets.forEach((to, at) => outputs[at].next(to !== KEEP && { to }));
          } catch (error) {
            output.error(error);
          }
        });
      });
  return lengths.map(() => controller);
}
