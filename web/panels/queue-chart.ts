import type uPlot from 'uplot';
import { byId } from '../dom.js';
import { endOf, type Known, type Slot, type Station } from '../slot.js';
import { chartIn, colour, DASHED, line } from './chart.js';
import { inkOf, sees, type Frame, type View } from './frame.js';

/** The band reaches this far past its whole lengths, so that a line on its edge lies inside it. */
const MARGIN = 0.4;

const SLOT_PIXELS = 24;
const FEWEST_SLOTS = 20;
const MOST_SLOTS = 60;

const EDGE: uPlot.Series = { stroke: 'transparent', points: { show: false } };

function slotsThatFit(): number {
  const fit = Math.floor(byId('queues-chart').clientWidth / SLOT_PIXELS);
  return Math.max(FEWEST_SLOTS, Math.min(MOST_SLOTS, fit));
}

function marks(name: string, size: number): uPlot.Series {
  return { paths: () => null, points: { show: true, size, width: 0, fill: colour(name) } };
}

const knownIn = ({ stations }: Slot): Known[] => stations.flatMap(({ known }) => known ?? []);

/** The lengths that are seen, or likely. A support can reach much further, even without end. */
export function lengthsInView(recent: readonly Slot[], view: View): [low: number, high: number] {
  const lengths = recent.flatMap(({ stations }) =>
    stations.flatMap(({ ready, known }, at) => [
      ...(sees(view, at) ? [ready] : []),
      ...(known ? [known.belief.from, endOf(known.belief)] : []),
    ]),
  );
  return [Math.min(...lengths), Math.max(...lengths)];
}

function chartFor(count: number, view: View, range: () => uPlot.Range.MinMax): uPlot {
  const inks = Array.from({ length: count }, (_, at) => inkOf(at, count, view));
  const isMany = count > 2;
  return chartIn('queues-chart', true, {
    scales: {
      x: { time: false, range: (_, first) => [first - 0.5, first + slotsThatFit() - 0.5] },
      y: { range },
    },
    series: [
      {},
      EDGE,
      EDGE,
      line('text', DASHED),
      line('text', DASHED),
      ...inks.map((ink, at) =>
        line(ink, isMany && view === null ? { width: 1, alpha: 0.6 } : { width: at ? 2 : 3 }),
      ),
      ...inks.map((ink, at) => marks(ink, isMany ? 5 : 11 - 4 * at)),
    ],
    bands: [{ series: [1, 2], fill: colour('band') }],
  });
}

/** Gives the function that draws the lengths over the latest slots. */
export function queueChart(): (frame: Frame) => void {
  let made: { count: number; view: View; chart: uPlot } | undefined;
  let range: [number, number] = [0, 1];
  return ({ history, view }) => {
    const count = history.slot.stations.length;
    if (made?.count !== count || made.view !== view) {
      made?.chart.destroy();
      made = { count, view, chart: chartFor(count, view, () => range) };
    }
    byId('queues').dataset.stations = count === 2 ? 'two' : 'many';
    const recent = history.recent.slice(-slotsThatFit());
    const [low, high] = lengthsInView(recent, view);
    range = [Math.max(-0.5, low - 1), Math.max(high + 1, 4)];

    const column = (pick: (slot: Slot) => number | false | undefined): (number | null)[] =>
      recent
        .map(pick)
        .map((value) => (typeof value === 'number' && Number.isFinite(value) ? value : null));
    const each = (
      pick: (station: Station, at: number) => number | false | undefined,
    ): (number | null)[][] =>
      history.slot.stations.map((_, at) => column(({ stations }) => pick(stations[at], at)));
    const thresholds = each(({ known }) => known?.threshold);
    const none = column(() => false);
    made.chart.setData([
      recent.map(({ t }) => t),
      column(
        (slot) =>
          Math.min(Math.max(...knownIn(slot).map((known) => known.highest)), 2 * range[1]) + MARGIN,
      ),
      column((slot) => Math.min(...knownIn(slot).map((known) => known.lowest)) - MARGIN),
      ...(count === 2 ? thresholds : [view === null ? none : thresholds[view], none]),
      ...each(({ ready }, at) => sees(view, at) && ready),
      // The other's sending is known although its length is not, so that mark sits on its threshold.
      ...each(
        ({ to, ready, known }, at) =>
          to !== null && (sees(view, at) ? ready : count === 2 && known?.threshold),
      ),
    ]);
  };
}
