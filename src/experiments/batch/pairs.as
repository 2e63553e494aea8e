// Whole slots at many stations, under a rule that pairs them off by their ranges. Four stations
// share each instruction, except in the sort. The rule itself is policies/pairing.ts with
// range-tracker.ts, and paired-runs.ts says what the arrays hold.

/** An array has a word for each station. The extra line keeps arrays apart in the cache. */
export const ARRAY: usize = 4 * 1024 + 64;
export const ARRIVAL_WORDS: usize = 0;
export const DEPARTURE_WORDS: usize = 4 * ARRAY;
export const ARRIVAL_HIGHEST: usize = 8 * ARRAY;
export const DEPARTURE_HIGHEST: usize = 9 * ARRAY;
export const CAN_ARRIVE: usize = 10 * ARRAY;
export const CAN_DEPART: usize = 11 * ARRAY;
export const EXCLUSIVE: usize = 12 * ARRAY;
export const LAW: usize = 13 * ARRAY;
/** Five arrays: the arrivals and departures that shorten most, those that lengthen most, capacity. */
export const WIDENING: usize = 14 * ARRAY;
export const CAPACITY: usize = 19 * ARRAY;
export const QUEUE: usize = 20 * ARRAY;
export const LOWEST: usize = 21 * ARRAY;
export const HIGHEST: usize = 22 * ARRAY;
const KEY: usize = 23 * ARRAY;
const ORDER: usize = 24 * ARRAY;
const THRESHOLD: usize = 25 * ARRAY;
const RECEIVED: usize = 26 * ARRAY;
export const BUSY: usize = 27 * ARRAY;
export const JOBS: usize = 28 * ARRAY;
export const LOST: usize = 29 * ARRAY;
export const SENT: usize = 30 * ARRAY;
export const SERVED: usize = 31 * ARRAY;

/** Room for the widest spread of keys that `sort` takes: a counting sort pays for each. */
const KEYS: i32 = 8192;
const STARTS: usize = 32 * ARRAY;
const LENGTHS: i32 = 65536;
/** How often a station opened with each length, after a first word with the longest. */
export const HISTOGRAM: usize = STARTS + 4 * KEYS;
/** The laws of bursts follow all else. */
export const LAWS: usize = HISTOGRAM + 4 + 4 * LENGTHS;

@inline
function add(at: usize, array: usize, amounts: v128): void {
  v128.store(at + array, i32x4.add(v128.load(at + array), amounts));
}

/** All bits set in the lanes where a job is there to serve. */
@inline
function nonEmpty(lengths: v128): v128 {
  return i32x4.gt_s(lengths, i32x4.splat(0));
}

/** Steps the xor128 generators of four stations. Each new row takes the place of the oldest. */
@inline
function draw(at: usize, oldest: usize, newest: usize): v128 {
  const first = v128.load(at + oldest), last = v128.load(at + newest);
  const mixed = v128.xor(first, i32x4.shl(first, 11));
  const words = v128.xor(v128.xor(mixed, i32x4.shr_u(mixed, 8)), v128.xor(last, i32x4.shr_u(last, 19)));
  v128.store(at + oldest, words);
  return words;
}

/** A law is a list of a highest word and a number of jobs. The last takes any word. */
@inline
function burst(word: u32, law: usize): i32 {
  while (word > load<u32>(law)) law += 8;
  return load<i32>(law, 4);
}

@inline
function largest(lanes: v128): i32 {
  const half = i32x4.max_s(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return max(i32x4.extract_lane(half, 0), i32x4.extract_lane(half, 1));
}

/** Counts the opening lengths, or says false if one is past the histogram. */
function countLengths(end: usize): bool {
  let lanes = i32x4.splat(load<i32>(HISTOGRAM));
  for (let at: usize = 0; at < end; at += 16) lanes = i32x4.max_s(lanes, v128.load(at, QUEUE));
  const longest = largest(lanes);
  if (longest >= LENGTHS) return false;
  store<i32>(HISTOGRAM, longest);
  for (let at: usize = 0; at < end; at += 4) {
    const place = load<usize>(at, QUEUE) << 2;
    store<u32>(place, load<u32>(place, HISTOGRAM + 4) + 1, HISTOGRAM + 4);
  }
  return true;
}

/** Takes each queue from its opening length to its ready length. */
function meetEvents(end: usize, t: i32, bursts: bool): void {
  const oldest = <usize>(t & 3) * ARRAY, newest = <usize>((t + 3) & 3) * ARRAY;
  for (let at: usize = 0; at < end; at += 16) {
    const queue = v128.load(at, QUEUE);
    const arrivalWords = draw(at + ARRIVAL_WORDS, oldest, newest);
    const departureWords = draw(at + DEPARTURE_WORDS, oldest, newest);
    let arrivals = v128.and(i32x4.le_u(arrivalWords, v128.load(at, ARRIVAL_HIGHEST)), v128.load(at, CAN_ARRIVE));
    if (bursts) {
      arrivals = i32x4(
        burst(i32x4.extract_lane(arrivalWords, 0), load<usize>(at, LAW)),
        burst(i32x4.extract_lane(arrivalWords, 1), load<usize>(at, LAW + 4)),
        burst(i32x4.extract_lane(arrivalWords, 2), load<usize>(at, LAW + 8)),
        burst(i32x4.extract_lane(arrivalWords, 3), load<usize>(at, LAW + 12)),
      );
    }
    const busy = i32x4.neg(nonEmpty(queue));
    const potential = v128.and(i32x4.le_u(departureWords, v128.load(at, DEPARTURE_HIGHEST)), v128.load(at, CAN_DEPART));
    const served = v128.andnot(v128.and(potential, busy), v128.and(arrivals, v128.load(at, EXCLUSIVE)));
    const grown = i32x4.add(i32x4.sub(queue, served), arrivals);
    const ready = i32x4.min_s(grown, v128.load(at, CAPACITY));
    v128.store(at, ready, QUEUE);
    add(at, BUSY, busy);
    add(at, JOBS, queue);
    add(at, SERVED, served);
    add(at, LOST, i32x4.sub(grown, ready));
  }
}

@inline
function place(at: usize): void {
  const key = load<usize>(at, KEY);
  const next = load<usize>(key, STARTS);
  store<usize>(key, next + 4, STARTS);
  store<usize>(next, at, ORDER);
}

/** Sorts by counting, with equals in turn from the station at `first`. False if keys lie too far apart. */
function sort(end: usize, first: usize): bool {
  let least = i32.MAX_VALUE, most = 0;
  for (let at: usize = 0; at < end; at += 4) {
    const key = load<i32>(at, LOWEST) + load<i32>(at, HIGHEST);
    least = min(least, key);
    most = max(most, key);
  }
  if (most - least > 1024 + <i32>end) return false;
  const places = <usize>(most - least + 1) << 2;
  for (let at: usize = 0; at < places; at += 16) v128.store(at, i32x4.splat(0), STARTS);
  for (let at: usize = 0; at < end; at += 4) {
    const key = <usize>(load<i32>(at, LOWEST) + load<i32>(at, HIGHEST) - least) << 2;
    store<usize>(at, key, KEY);
    store<usize>(key, load<usize>(key, STARTS) + 4, STARTS);
  }
  for (let at: usize = 0, start: usize = 0; at < places; at += 4) {
    const size = load<usize>(at, STARTS);
    store<usize>(at, start, STARTS);
    start += size;
  }
  for (let at = first; at < end; at += 4) place(at);
  for (let at: usize = 0; at < first; at += 4) place(at);
  return true;
}

@inline
function offer(from: usize, to: usize, threshold: i32): void {
  store<i32>(from, threshold, THRESHOLD);
  store<i32>(to, <i32>(load<i32>(from, QUEUE) >= threshold), RECEIVED);
}

/** Gives each group its threshold, and finds who gets a job. */
function decide(end: usize, least: i32): void {
  const pairsEnd = end & 4 ? (end - 12) / 2 : end / 2;
  for (let at: usize = 0; at < pairsEnd; at += 4) {
    const a = load<usize>(at, ORDER), b = load<usize>(end - 4 - at, ORDER);
    const lowest = min(load<i32>(a, LOWEST), load<i32>(b, LOWEST));
    const highest = max(load<i32>(a, HIGHEST), load<i32>(b, HIGHEST));
    const threshold = max(least, (lowest + highest + 1) >> 1);
    offer(a, b, threshold);
    offer(b, a, threshold);
  }
  if (end & 4) {
    const a = load<usize>(pairsEnd, ORDER), b = load<usize>(pairsEnd, ORDER + 4), c = load<usize>(pairsEnd, ORDER + 8);
    const lowest = min(min(load<i32>(a, LOWEST), load<i32>(b, LOWEST)), load<i32>(c, LOWEST));
    const highest = max(max(load<i32>(a, HIGHEST), load<i32>(b, HIGHEST)), load<i32>(c, HIGHEST));
    const threshold = max(least, (lowest + highest + 1) >> 1);
    offer(a, b, threshold);
    offer(b, c, threshold);
    offer(c, a, threshold);
  }
}

/** One end of four ranges: what the actions tell, the move, and the next slot's `events`. */
@inline
function advance(at: usize, array: usize, events: usize, sends: v128, net: v128): void {
  const threshold = v128.load(at, THRESHOLD), capacity = v128.load(at, WIDENING + 4 * ARRAY);
  const before = v128.load(at + array);
  const learnt = v128.bitselect(
    i32x4.max_s(before, threshold),
    i32x4.min_s(before, i32x4.sub(threshold, i32x4.splat(1))),
    sends,
  );
  const moved = i32x4.min_s(i32x4.add(learnt, net), capacity);
  const served = v128.and(nonEmpty(moved), v128.load(at + events, ARRAY));
  v128.store(at + array, i32x4.min_s(i32x4.add(i32x4.sub(moved, served), v128.load(at + events)), capacity));
}

/** Takes each queue from its ready length to its next opening length, and its range along. */
function moveJobs(end: usize): void {
  for (let at: usize = 0; at < end; at += 16) {
    const ready = v128.load(at, QUEUE);
    const sends = v128.and(i32x4.ge_s(ready, v128.load(at, THRESHOLD)), nonEmpty(ready));
    const net = i32x4.add(v128.load(at, RECEIVED), sends); // a lane that sends holds -1
    const moved = i32x4.add(ready, net);
    const next = i32x4.min_s(moved, v128.load(at, CAPACITY));
    v128.store(at, next, QUEUE);
    add(at, LOST, i32x4.sub(moved, next));
    add(at, SENT, i32x4.neg(sends));
    advance(at, LOWEST, WIDENING, sends, net);
    advance(at, HIGHEST, WIDENING + 2 * ARRAY, sends, net);
  }
}

/**
 * Plays the slots from `from` up to `to`, which count modulo four times the stations. It says false,
 * with the slot half done, if a queue or a range has outgrown the arrays.
 */
export function play(stations: i32, least: i32, bursts: bool, from: i32, to: i32): bool {
  const end = <usize>stations << 2;
  for (let t = from; t < to; t++) {
    if (!countLengths(end)) return false;
    meetEvents(end, t, bursts);
    if (!sort(end, <usize>(t % stations) << 2)) return false;
    decide(end, least);
    moveJobs(end);
  }
  return true;
}
