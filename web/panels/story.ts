// A slot in words: how the thresholds came about, what each station did, and what that told.
import { SOLVED } from '../setup/fields.js';
import { coinOf, widened, type Known, type Slot, type Station } from '../slot.js';

const MOST_CHANCES = 6;

const whole = (value: number): string => value.toLocaleString('en');
const jobs = (count: number): string => (count === 1 ? 'a job' : `${whole(count)} jobs`);
const list = new Intl.ListFormat('en-GB');

export function rangeText(lowest: number, highest: number): string {
  if (lowest === highest) return whole(lowest);
  if (highest === Infinity) return `${whole(lowest)} or more`;
  return `${whole(lowest)} ${highest === lowest + 1 ? 'or' : 'to'} ${whole(highest)}`;
}

/** Rounds to whole per cent, but never to a certainty that is none. */
export function percent(chance: number, isSure: boolean): string {
  if (chance < 0.005) return '<1';
  return chance >= 0.995 && !isSure ? '>99' : String(Math.round(100 * chance));
}

export function chancesText({ belief, lowest, highest }: Known): string {
  const span = belief.chances.length * belief.width;
  const isFew = belief.chances.filter((chance) => chance > 0).length <= MOST_CHANCES;
  const { from, width, chances } = widened(belief, isFew ? 1 : span / MOST_CHANCES);
  const parts = chances.flatMap((chance, bin) => {
    const first = from + bin * width;
    const lengths = rangeText(Math.max(first, lowest), Math.min(first + width - 1, highest));
    return chance > 0 ? [`${lengths} (${percent(chance, lowest === highest)}%)`] : [];
  });
  return `Believed before it acts: ${parts.map((part) => part.replaceAll(' ', '\u00a0')).join(', ')}`;
}

/** How the policy `name` came to its thresholds in this slot. */
export function ruleText(name: string, { stations, node }: Slot): string {
  const [word, first, second] = name.split('+')[0].split(':');
  const known = stations.flatMap((station) => station.known ?? []);
  if (word === 'hysteresis')
    return `A station turns on at ${first} jobs and off at ${second}, and sends while on. That memory is private, so no common beliefs can be shown.`;
  if (known.length === 0) {
    const reads = word === 'probe' ? `reads up to ${first} other queues` : 'is told all queues';
    return `Each station ${reads}, and sends to the shortest if that is two jobs behind. This yardstick uses messages, so it has no beliefs to show.`;
  }
  if (word === 'never') return 'No station ever sends, so nobody learns anything.';
  if (word === 'threshold') return `A station sends from ${first} jobs, whatever it believes.`;
  if (word === SOLVED)
    return `The actions so far have led both stations to node ${node} of the solved policy, which sets the thresholds.`;
  if (word === 'mean') {
    const means = known.map(({ mean }) => mean.toLocaleString('en', { maximumFractionDigits: 2 }));
    return `A station sends from the other's expected length: about ${means[0]} for station 0, and ${means[1]} for station 1.`;
  }
  const guess = word === 'bracket';
  if (stations.length > 2)
    return `Stations are paired by their ${guess ? 'guessed' : 'possible'} lengths, short with long. A pair's threshold is the middle of its lengths.`;
  const ranges = known.map((one) => one.range ?? one);
  const lowest = Math.min(...ranges.map((range) => range.lowest));
  const highest = Math.max(...ranges.map((range) => range.highest));
  const { unmodified } = known[0];
  const isLeast = unmodified > Math.ceil((lowest + highest) / 2);
  const how = isLeast ? 'the middle, but never below' : 'the middle, rounded up to';
  return `Both ${guess ? 'guess' : 'know'} that each queue has ${rangeText(lowest, highest)} ready. The threshold is ${how} ${whole(unmodified)}.`;
}

/** The arrivals that found the buffer full. */
export function refusedAt({ queue, departures, arrivals, ready }: Station): number {
  return queue - departures + arrivals - ready;
}

/** Whether its rule would have sent, and a modifier did not let it. */
export function isHeldBack({ known, ready, to }: Station): boolean {
  return to === null && known !== undefined && ready >= known.unmodified;
}

function eventsText(station: Station): string {
  const { departures, arrivals, ready } = station;
  const refused = refusedAt(station);
  return list.format(
    [
      departures > 0 && 'finishes a job',
      arrivals > 0 && `gets ${jobs(arrivals)}`,
      refused > 0 && `loses ${whole(refused)} to its full buffer`,
      `has ${whole(ready)} ready`,
    ].filter((part) => part !== false),
  );
}

function decisionText(station: Station, isPaired: boolean): string {
  const { known, ready, to, barredBy } = station;
  const sends = `sends a job to station ${to}`;
  const barred = list.format(barredBy);
  if (!known) {
    if (to !== null) return `It ${sends}.`;
    return barred ? `It may not send, under ${barred}.` : 'It sends none.';
  }
  if (known.unmodified === Infinity) return 'It sends at no length.';
  const inForce = known.threshold < Infinity ? known.threshold : known.unmodified;
  const threshold = `its threshold of ${whole(inForce)}`;
  if (ready < known.unmodified) {
    const partner = isPaired ? ` to station ${known.target}` : '';
    const anyway = known.threshold === Infinity ? ' It may not send now in any case.' : '';
    return `That is below ${threshold}, so it sends none${partner}.${anyway}`;
  }
  return to === null
    ? `That reaches the rule's threshold of ${whole(known.unmodified)}, but the job is held back by ${barred || 'its coin'}.`
    : `That reaches ${threshold}, so it ${sends}.`;
}

function lessonText({ to, known }: Station, name: string, stations: number): string {
  if (!known) return '';
  const learner = stations === 2 ? 'The other learns' : 'The others learn';
  const { runs, lowest, highest, threshold } = known;
  const [from, end] = to === null ? [0, threshold - 1] : [threshold, Infinity];
  if (from <= lowest && highest <= end) return `${learner} nothing new.`;
  if (to === null && coinOf(name) < 1)
    return 'A coin can hold a job back, so no length is ruled out.';
  const left = runs
    .filter(([low, high]) => high >= from && low <= end)
    .map(([low, high]) => rangeText(Math.max(low, from), Math.min(high, end)));
  return `${learner} that it has ${left.join(', or ')}.`;
}

/** What follows the words "Station 3". Of one that is not seen, it tells only what all know. */
export function stationText(name: string, slot: Slot, at: number, isSeen: boolean): string {
  const station = slot.stations[at];
  const { to, known, lost } = station;
  const lesson = lessonText(station, name, slot.stations.length);
  if (!isSeen) {
    const isBarred = known?.threshold === Infinity && known.unmodified < Infinity;
    const keeps = isBarred ? 'may not send now' : 'sends none';
    return `${to === null ? keeps : `sends a job to station ${to}`}. ${lesson}`.trim();
  }
  const decision = decisionText(
    station,
    slot.stations.length > 2 && typeof known?.target === 'number',
  );
  const dropped = lost - refusedAt(station);
  const loss = dropped > 0 && `Its buffer is full, so it loses ${jobs(dropped)} sent to it.`;
  return [`${eventsText(station)}.`, decision, loss, lesson].filter(Boolean).join(' ');
}
