// The table walk in AssemblyScript. layout.ts explains the memory, and walk.ts is the twin of this
// file in JavaScript.

const STATE: usize = 0;
const FRESH_COUNT: usize = 4;
const EVENT: usize = 8;
const TOSSES: usize = 16;
const LIMITS: usize = 32;
const EVENT_WORDS: usize = 64;
const COIN_WORDS: usize = 128;
const BLOCK: usize = 2048;
const GIVEN: usize = 256;
const PATH: usize = GIVEN + 4 * BLOCK;
const FRESH: usize = PATH + 4 * BLOCK;

const EDGE: usize = 8;
const VISITS: usize = 4;
const COIN_LIMITS: usize = 4 * EDGE;
const COIN_ENTRY: usize = 5 * EDGE;

/** One step of four xor128 generators: their next words, from their oldest and their newest. */
@inline
function nextWords(oldest: v128, newest: v128): v128 {
  const mixed = v128.xor(oldest, i32x4.shl(oldest, 11));
  const early = v128.xor(v128.xor(mixed, i32x4.shr_u(mixed, 8)), newest);
  return v128.xor(early, i32x4.shr_u(newest, 19));
}

/** Each caller passes a constant for `coins`, and so gets a loop of its own. */
@inline
function play(from: usize, to: usize, coins: bool): usize {
  let x = v128.load(EVENT_WORDS, 0), coinX = v128.load(COIN_WORDS, 0);
  let y = v128.load(EVENT_WORDS, 16), coinY = v128.load(COIN_WORDS, 16);
  let z = v128.load(EVENT_WORDS, 32), coinZ = v128.load(COIN_WORDS, 32);
  let w = v128.load(EVENT_WORDS, 48), coinW = v128.load(COIN_WORDS, 48);
  // Lanes compare as signed numbers, which gives the unsigned order once the top bits are flipped.
  const top = i32x4.splat(1 << 31);
  const limits = v128.xor(v128.load(LIMITS), top);
  let state = load<usize>(STATE);
  let fresh: usize = 0;
  let at = 4 * from;

  for (; at < 4 * to; at += 4) {
    const draws = nextWords(x, w);
    const event = <usize>i32x4.bitmask(i32x4.gt_s(limits, v128.xor(draws, top))) | load<usize>(at, GIVEN);
    const tosses = coins ? nextWords(coinX, coinW) : coinW;
    let edge = state + event * (coins ? COIN_ENTRY : EDGE);
    let target = load<usize>(edge);
    if (coins) {
      // All four targets load while the limits do, so a slot still waits for memory only once.
      const first = <u32>i32x4.extract_lane(tosses, 0) < load<u32>(edge, COIN_LIMITS);
      const second = <u32>i32x4.extract_lane(tosses, 1) < load<u32>(edge, COIN_LIMITS + 4);
      target = select(
        select(load<usize>(edge, 3 * EDGE), load<usize>(edge, 2 * EDGE), first),
        select(load<usize>(edge, EDGE), target, first),
        second,
      );
      edge += (<usize>first + 2 * <usize>second) * EDGE;
    }

    const visits = load<u32>(edge, VISITS);
    if (visits == 0) {
      if (target == 0) {
        store<usize>(EVENT, event);
        v128.store(TOSSES, tosses);
        break;
      }
      store<usize>(4 * fresh++, edge, FRESH);
    }
    store<u32>(edge, visits + 1, VISITS);
    store<usize>(at, edge, PATH);
    state = target;
    x = y, y = z, z = w, w = draws;
    if (coins) coinX = coinY, coinY = coinZ, coinZ = coinW, coinW = tosses;
  }

  storeWords(EVENT_WORDS, x, y, z, w);
  if (coins) storeWords(COIN_WORDS, coinX, coinY, coinZ, coinW);
  store<usize>(STATE, state);
  store<usize>(FRESH_COUNT, fresh);
  return at / 4;
}

@inline
function storeWords(at: usize, x: v128, y: v128, z: v128, w: v128): void {
  v128.store(at, x, 0);
  v128.store(at, y, 16);
  v128.store(at, z, 32);
  v128.store(at, w, 48);
}

export function walk(from: usize, to: usize): usize {
  return play(from, to, false);
}

export function walkWithCoins(from: usize, to: usize): usize {
  return play(from, to, true);
}
