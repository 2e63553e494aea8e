// Two equal stations under a policy that treats them alike: each state has a mirror image, with
// the stations exchanged, that is as likely and costs as much. A chain then needs only one of the
// two. Nothing promises that a policy is like that, so every answer is held against its image's.
import { KEEP } from '../../model/actions.js';
import { stationsOf, type Model } from '../../model/types.js';
import { Automaton, type Choices } from './automaton.js';

/** The policy has shown that it tells the stations apart. */
export class Asymmetry extends Error {}

export function hasEqualStations(model: Model<number>): boolean {
  const { arrival, bursts, service, initial, capacity } = model;
  const described = (station: number): string =>
    JSON.stringify([arrival, bursts, service, initial, capacity].map((each) => each?.[station]));
  return stationsOf(model) === 2 && described(0) === described(1);
}

function swapped(pair: Int32Array, into: Int32Array): Int32Array {
  const first = pair[0];
  into[0] = pair[1];
  into[1] = first;
  return into;
}

function actAlike(one: Choices[number], other: Choices[number]): boolean {
  if (one.length !== other.length) return false;
  for (let i = 0; i < one.length; i++) {
    if (one[i].chance !== other[i].chance || (one[i].to === KEEP) !== (other[i].to === KEEP))
      return false;
  }
  return true;
}

/** An automaton that knows each state's mirror image, or throws `Asymmetry`. */
export class MirroredAutomaton extends Automaton {
  /** By state. The start is its own image. */
  readonly images: number[] = [0];
  readonly #spare = [0, 1, 2].map(() => new Int32Array(2));

  override observe(
    state: number,
    queues: Int32Array,
    arrivals: Int32Array,
    ready: Int32Array,
  ): number {
    const [first, second, third] = this.#spare;
    return this.#pair(
      super.observe(state, queues, arrivals, ready),
      super.observe(
        this.images[state],
        swapped(queues, first),
        swapped(arrivals, second),
        swapped(ready, third),
      ),
    );
  }

  override choices(state: number, ready: Int32Array): Choices {
    const choices = super.choices(state, ready);
    const image = super.choices(this.images[state], swapped(ready, this.#spare[0]));
    if (!actAlike(choices[0], image[1]) || !actAlike(choices[1], image[0])) throw new Asymmetry();
    return choices;
  }

  override next(state: number, to: Int32Array): number {
    const image = this.#spare[0];
    image[0] = to[1] === KEEP ? KEEP : 1;
    image[1] = to[0] === KEEP ? KEEP : 0;
    return this.#pair(super.next(state, to), super.next(this.images[state], image));
  }

  /**
   * Of a state and its image, picks the one in which station 0 has the longer queue. Leaves its
   * lengths in `into`, and gives its number in the automaton.
   */
  pick(state: number, lengths: Int32Array, into: Int32Array): number {
    const image = this.images[state];
    const keeps = lengths[0] === lengths[1] ? state <= image : lengths[0] > lengths[1];
    into[0] = lengths[keeps ? 0 : 1];
    into[1] = lengths[keeps ? 1 : 0];
    return keeps ? state : image;
  }

  #pair(state: number, image: number): number {
    const { images } = this;
    if (images[state] === image) return state;
    if (images[state] !== undefined || images[image] !== undefined) throw new Asymmetry();
    images[state] = image;
    images[image] = state;
    return state;
  }
}
