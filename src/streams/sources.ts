import { from, map, Observable, type ObservableInput, type OperatorFunction } from 'rxjs';
import { probability, refuse } from '../model/checks.js';
import { entries } from '../model/door.js';
import { RunError, show } from '../model/errors.js';
import { departureChance } from '../model/events.js';
import { drawFrom } from '../model/pmf.js';
import type { Setup } from '../model/scenario.js';
import type { Bit, Whole } from '../model/types.js';
import { relay } from '../operators/relay.js';
import { timeSliced } from './time-sliced.js';

/** What a source is given once, when a run starts. */
export interface SourceContext<N extends number = 2> {
  readonly station: Whole<N>;
  /** The source's own seeded generator of uniform draws from [0, 1). */
  readonly random: () => number;
  /** True in a run with no clock and no time slice, which never lets the event loop turn. */
  readonly freeRunning?: boolean;
}

/**
 * Makes an operator on the slot clock that gives, for each slot number, the events of that slot:
 * 0 or 1, or a count of arrivals where the scenario has bursts.
 */
export type Source<N extends number = 2> = (
  context: SourceContext<N>,
) => OperatorFunction<number, Whole<N>>;

/** The sources that replace a station's random events. */
export interface StationSources<N extends number = 2> {
  readonly arrivals?: Source<N>;
  readonly departures?: Source<N>;
}

/**
 * An event in each slot with the given chance, independently. The chance may be a function of the
 * slot's number.
 *
 * @example
 * bernoulli((t) => 0.3 + 0.15 * Math.sin((2 * Math.PI * t) / 1440));
 */
export function bernoulli(chance: number | ((t: number) => number)): Source {
  if (typeof chance === 'function') {
    return ({ random }) =>
      map((t) => {
        const now: unknown = chance(t);
        if (typeof now === 'number' && now >= 0 && now <= 1) return random() < now ? 1 : 0;
        throw new RunError(
          null,
          t,
          `bernoulli's function gave ${show(now)}. It must give a probability from 0 to 1.`,
        );
      });
  }
  probability(chance, 'bernoulli');
  return ({ random }) =>
    (slot$) =>
      new Observable((subscriber) =>
        relay(slot$, subscriber, { next: () => subscriber.next(+(random() < chance) as Bit) }),
      );
}

/** The events that the scenario itself gives a station. */
export function scenarioSources(
  { model, requests, door }: Setup<number>,
  station: number,
): Required<StationSources<number>> {
  const bursts = model.bursts?.[station];
  let arrivals: Source<number>;
  if (requests) arrivals = () => map(entries(requests[station], door));
  else if (bursts) arrivals = ({ random }) => map(() => drawFrom(bursts, random()));
  else arrivals = bernoulli(model.arrival[station]);
  return { arrivals, departures: bernoulli(departureChance(model, station)) };
}

const usedIterators = new WeakSet<object>();

/**
 * Plays 0s and 1s, or counts where the scenario has bursts, one a slot, and ends the run when they end. Values are pulled as slots come,
 * so the iterable may be endless. Pass a generator function, not its iterator, to run it twice.
 */
export function replay(events: Iterable<number> | (() => Iterable<number>)): Source {
  if (typeof events !== 'function' && typeof events?.[Symbol.iterator] !== 'function') {
    refuse(
      'replay',
      `${show(events)} is not iterable. Give a list of 0s and 1s, or a generator function.`,
    );
  }
  return () => (slots$) =>
    new Observable<Bit>((subscriber) => {
      const iterator = (typeof events === 'function' ? events() : events)[Symbol.iterator]();
      if (usedIterators.has(iterator)) {
        throw new RunError(
          null,
          null,
          'replay was given an iterator that is spent. Give it a list, or a function that makes a new iterator.',
        );
      }
      usedIterators.add(iterator);
      subscriber.add(() => void iterator.return?.());
      return slots$.subscribe(() => {
        try {
          const { done, value } = iterator.next();
          if (done) subscriber.complete();
          else subscriber.next(value as Bit); // the station checks every source's values
        } catch (error) {
          subscriber.error(error);
        }
      });
    });
}

/** Milliseconds, short enough for a page to keep painting. */
const LIVE_SLICE = 8;

/**
 * Turns anything that emits, such as clicks or requests, into one event a slot. Emissions that
 * come faster than slots wait their turn: none is dropped. When `events$` has completed and the
 * last one is played, the run ends. A run with no clock plays slots as fast as it can, and lets
 * the event loop turn between them, so that the events can come.
 */
export function live(events$: ObservableInput<unknown>): Source {
  return (context) => (slots$) =>
    new Observable<Bit>((subscriber) => {
      let waiting = 0;
      let ended = false;
      subscriber.add(
        from(events$).subscribe({
          next: () => waiting++,
          error: (error: unknown) => subscriber.error(error),
          complete: () => (ended = true),
        }),
      );
      const slice = context?.freeRunning && !ended ? LIVE_SLICE : null;
      return slots$.pipe(timeSliced(slice)).subscribe(() => {
        if (waiting > 0) {
          waiting--;
          subscriber.next(1);
        } else if (ended) subscriber.complete();
        else subscriber.next(0);
      });
    });
}
