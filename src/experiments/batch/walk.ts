import { nextWord } from './generators.js';
import * as layout from './layout.js';

// Local constants, which V8 folds into the loop.
const { STATE, FRESH_COUNT, EVENT, TOSSES, LIMITS, EVENT_WORDS, COIN_WORDS } = layout;
const { GIVEN, PATH, FRESH, EDGE, VISITS, COIN_LIMITS, COIN_ENTRY } = layout;

/** The word that a generator draws next, when the four rows at `rows` have been turned `turns` times. */
function peek(words: Int32Array, rows: number, turns: number, column: number): number {
  const oldest = words[(rows >> 2) + 4 * (turns & 3) + column];
  return nextWord(oldest, words[(rows >> 2) + 4 * ((turns + 3) & 3) + column]);
}

/** Puts the oldest row first again. */
function straighten(words: Int32Array, rows: number, turns: number): void {
  const turned = words.slice(rows >> 2, (rows >> 2) + 16);
  for (let i = 0; i < 16; i++) words[(rows >> 2) + i] = turned[(4 * turns + i) & 15];
}

/**
 * The twin of walk.as: plays a block's slots on the table in `words`, and gives where it stopped:
 * at `to`, or before a slot whose edge is not built. That slot's draws are left to be made again.
 */
export function walk(words: Int32Array, from: number, to: number, coins: boolean): number {
  const limit0 = words[LIMITS >> 2] >>> 0;
  const limit1 = words[(LIMITS >> 2) + 1] >>> 0;
  const limit2 = words[(LIMITS >> 2) + 2] >>> 0;
  const limit3 = words[(LIMITS >> 2) + 3] >>> 0;
  let state = words[STATE >> 2];
  let fresh = 0;
  let at = from;

  for (; at < to; at++) {
    const turns = at - from;
    const draw0 = peek(words, EVENT_WORDS, turns, 0);
    const draw1 = peek(words, EVENT_WORDS, turns, 1);
    const draw2 = peek(words, EVENT_WORDS, turns, 2);
    const draw3 = peek(words, EVENT_WORDS, turns, 3);
    const event =
      +(draw0 >>> 0 < limit0) |
      (+(draw1 >>> 0 < limit1) << 1) |
      (+(draw2 >>> 0 < limit2) << 2) |
      (+(draw3 >>> 0 < limit3) << 3) |
      words[(GIVEN >> 2) + at];
    const toss0 = coins ? peek(words, COIN_WORDS, turns, 0) : 0;
    const toss1 = coins ? peek(words, COIN_WORDS, turns, 1) : 0;
    let edge = state + event * (coins ? COIN_ENTRY : EDGE);
    if (coins) edge = tossed(words, edge, toss0, toss1);

    const target = words[edge >> 2];
    const visits = words[(edge + VISITS) >> 2];
    if (visits === 0) {
      if (target === 0) {
        words[EVENT >> 2] = event;
        words[TOSSES >> 2] = toss0;
        words[(TOSSES >> 2) + 1] = toss1;
        break;
      }
      words[(FRESH >> 2) + fresh++] = edge;
    }
    words[(edge + VISITS) >> 2] = visits + 1;
    words[(PATH >> 2) + at] = edge;
    state = target;
    const oldest = 4 * (turns & 3);
    words[(EVENT_WORDS >> 2) + oldest] = draw0;
    words[(EVENT_WORDS >> 2) + oldest + 1] = draw1;
    words[(EVENT_WORDS >> 2) + oldest + 2] = draw2;
    words[(EVENT_WORDS >> 2) + oldest + 3] = draw3;
    if (coins) {
      words[(COIN_WORDS >> 2) + oldest] = toss0;
      words[(COIN_WORDS >> 2) + oldest + 1] = toss1;
    }
  }

  straighten(words, EVENT_WORDS, at - from);
  if (coins) straighten(words, COIN_WORDS, at - from);
  words[STATE >> 2] = state;
  words[FRESH_COUNT >> 2] = fresh;
  return at;
}

/** The edge of an entry that the two coins pick. */
export function tossed(words: Int32Array, entry: number, toss0: number, toss1: number): number {
  const limits = (entry + COIN_LIMITS) >> 2;
  const first = +(toss0 >>> 0 < words[limits] >>> 0);
  const second = +(toss1 >>> 0 < words[limits + 1] >>> 0);
  return entry + (first + 2 * second) * EDGE;
}
