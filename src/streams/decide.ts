import { Observable, type OperatorFunction } from 'rxjs';
import { anyOther, isTarget, KEEP } from '../model/actions.js';
import { show } from '../model/errors.js';
import { stationsOf } from '../model/types.js';
import {
  sends,
  type Controller,
  type ControllerContext,
  type Observation,
} from '../operators/controller.js';
import { relay } from '../operators/relay.js';
import { broadcast } from './broadcast.js';
import { faultAt, type Place } from './place.js';
import type { QueueState } from './queue.js';
import { usersOperator } from './users-operator.js';

/** What a station did in a slot, which is all that the others learn: its target, or `KEEP`. */
export interface Action {
  readonly to: number;
}

/** A station's action, with the state that it was taken in. */
export interface Decision extends Action {
  readonly t: number;
  readonly queue: number;
  readonly arrival: number;
  readonly departure: QueueState['departure'];
  readonly ready: number;
  readonly refused: number;
}

/** What is wrong with an answer, if anything. */
function faultIn(answer: unknown, ready: number, own: number, stations: number): string | null {
  if (answer === false) return null;
  if (!sends(answer))
    return `emitted ${show(answer)}. It must emit a boolean, true or false, or { to: station }. To keep a job, answer false.`;
  if (ready === 0) return 'sent from an empty queue. Sending needs ready >= 1.';
  if (answer === true || isTarget(answer.to, own, stations)) return null;
  const target = answer.to === own ? 'itself' : `${show(answer.to)}, which is no station`;
  return `sent to ${target}. Send to another station, from 0 to ${stations - 1}.`;
}

/**
 * Shows each observation to the controller, and holds it to one valid answer for each, now or
 * later. It completes when the queue has ended and the last answer is in.
 */
export function decide(
  controller: Controller<number>,
  context: ControllerContext<number>,
  place: Place,
): OperatorFunction<QueueState, Decision> {
  const { station, model, random } = context;
  const stations = stationsOf(model);
  return (state$) =>
    new Observable((subscriber) => {
      const observations = broadcast<Observation<number>>();
      /** Undefined before the first observation, and null once the last is answered. */
      let open: (Omit<Decision, 'to'> & { to: number }) | null | undefined;
      let [controllerEnded, queueEnded] = [false, false];
      const fail = (fault: string): void =>
        subscriber.error(faultAt(place, `the controller ${fault}`));
      const failEndedEarly = (): void =>
        fail('ended early. It must answer every observation until the run ends.');

      relay(
        observations.values$.pipe(
          usersOperator('the controller', place, () => controller(context)),
        ),
        subscriber,
        {
          next(answer) {
            const decision = open;
            if (!decision) {
              const when = decision === null ? 'twice' : 'before its first observation';
              return fail(`answered ${when}. It must emit exactly once for each observation.`);
            }
            const fault = faultIn(answer, decision.ready, station, stations);
            if (fault !== null) return fail(fault);
            if (answer !== false)
              decision.to =
                answer === true ? anyOther(station, stations, random) : (answer as Action).to;
            open = place.awaited = null;
            subscriber.next(decision);
            if (queueEnded) subscriber.complete();
          },
          complete() {
            controllerEnded = true;
            if (open) failEndedEarly();
          },
        },
      );
      relay(state$, subscriber, {
        next({ observation, departure, refused }) {
          place.slot = observation.t;
          if (controllerEnded) return failEndedEarly();
          // A copy, so that a controller which writes to its observation changes nothing.
          const { t, queue, arrival, ready } = observation;
          open = { t, queue, arrival, departure, ready, refused, to: KEEP };
          place.awaited = 'the controller';
          observations.emit(observation);
        },
        complete() {
          queueEnded = true;
          if (!open) subscriber.complete();
        },
      });
    });
}
