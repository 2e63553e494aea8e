// A run of any length, in a bounded number of spans of slots.
import { actionsOf, KEEP } from '../../model/actions.js';
import { stationsOf, type Model, type SlotRecord } from '../../model/types.js';
import { onlookerOf, type Onlooker } from './onlooker.js';

/** A run of up to this many slots is kept slot by slot. */
const MAX_SPANS = 250;
/** Of more stations than `all`, only the first `some` get a panel. */
const SHOWN = { all: 6, some: 3 };
/** How often a rule with no thresholds may be asked, in all, whether it sends at a length. */
const MAX_QUESTIONS = 2e7;

/** Lengths and events over some slots, of one station or of all. */
export class Span {
  count = 0;
  total = 0;
  shortest = Infinity;
  longest = -Infinity;
  /** The ends of the common ranges. */
  lowest = Infinity;
  highest = -Infinity;
  sent = 0;
  received = 0;
  lost = 0;

  add({ queues, sent, lost }: SlotRecord<number>, station: number): void {
    const length = queues[station];
    this.count++;
    this.total += length;
    this.shortest = Math.min(this.shortest, length);
    this.longest = Math.max(this.longest, length);
    this.sent += sent[station];
    this.lost += lost[station];
  }
}

/** The least of 1, 2, 5, 10, 20 and so on that is at least `least`. */
function roundFrom(least: number): number {
  const decade = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return decade * ([1, 2, 5].find((digit) => digit * decade >= least) ?? 10);
}

export class RunSummary {
  /** The slots in a span. The last may have fewer. */
  readonly spanSlots: number;
  readonly stations: number;
  /** The spans of each of the first few stations. */
  readonly shown: readonly Span[][];
  readonly all: Span[] = [];
  slots = 0;
  /** The slots, from the first, whose common ranges are known. */
  followed = 0;
  #onlooker: Onlooker | null;
  #questions = 0;

  constructor(policy: unknown, model: Model<number>, slots: number) {
    this.spanSlots = roundFrom(slots / MAX_SPANS);
    this.stations = stationsOf(model);
    const shown = this.stations > SHOWN.all ? SHOWN.some : this.stations;
    this.shown = Array.from({ length: shown }, () => []);
    this.#onlooker = orNothing(() => onlookerOf(policy, model, shown));
  }

  add(record: SlotRecord<number>): void {
    const at = Math.floor(this.slots++ / this.spanSlots);
    const all = (this.all[at] ??= new Span());
    for (let station = 0; station < this.stations; station++) all.add(record, station);
    const spans = this.shown.map((own) => (own[at] ??= new Span()));
    spans.forEach((span, station) => span.add(record, station));
    for (const target of record.to ?? [])
      if (target !== null && target < spans.length) spans[target].received++;
    if (this.#onlooker) this.#follow(this.#onlooker, record, spans);
  }

  #follow(onlooker: Onlooker, { sent, to, queues }: SlotRecord<number>, spans: Span[]): void {
    const { known, inForce } = onlooker;
    this.#onlooker = null;
    // A log can bring what the model rules out, and then nothing is known.
    if (known.some(({ queue }, at) => queues[at] < queue.lowest || queues[at] > queue.highest))
      return;
    known.forEach(({ queue, ready }, station) => {
      spans[station].lowest = Math.min(spans[station].lowest, queue.lowest);
      spans[station].highest = Math.max(spans[station].highest, queue.highest);
      if (typeof inForce[station].chance === 'function')
        this.#questions += ready.highest < Infinity ? ready.highest - ready.lowest : 1000;
    });
    this.followed++;
    if (this.#questions > MAX_QUESTIONS) return;
    const actions = to ? actionsOf(to.map((target) => target ?? KEEP)) : sent;
    this.#onlooker = orNothing(() => onlooker.after(actions));
  }
}

/** A rule's faults are for the run to report. The picture goes on, and says where its ranges end. */
function orNothing(follow: () => Onlooker | null): Onlooker | null {
  try {
    return follow();
  } catch {
    return null;
  }
}
