// The memory that the table walk works in, in bytes. walk.as has the same numbers.
//
// A state is the address of its row, which has an entry for each of the 16 events. The bits of an
// event are arrival 0, departure 0, arrival 1 and departure 1. An entry is an edge: the next state,
// or 0 until the edge is built, and the count of its visits. With coins, an entry is four edges, one
// for each way that the two coins fall, and then the word below which each coin falls heads.

/** The current state. */
export const STATE = 0;
/** How many edges the last walk put in `FRESH`. */
export const FRESH_COUNT = 4;
/** The event, and the words that the coins drew, at which a walk met an edge not yet built. */
export const EVENT = 8;
export const TOSSES = 16;
/** The word below which each bit of an event is drawn as 1. */
export const LIMITS = 32;
/** Four generators each. Only the first two coins count. */
export const EVENT_WORDS = 64;
export const COIN_WORDS = 128;

/** Slots are walked in blocks of this many. The three lists then leave room in the first cache. */
export const BLOCK = 2048;
/** For each slot, bits of its event that are set whatever is drawn: the arrivals of logs. */
export const GIVEN = 256;
/** The edge that each slot took. */
export const PATH = GIVEN + 4 * BLOCK;
/** The edges that had no visits before this walk. */
export const FRESH = PATH + 4 * BLOCK;
/** The first row. */
export const ROWS = FRESH + 4 * BLOCK;

export const EVENTS = 16;
export const EDGE = 8;
export const VISITS = 4;
export const COIN_LIMITS = 4 * EDGE;
export const COIN_ENTRY = 5 * EDGE;
