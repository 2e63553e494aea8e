// The part of the picture that moves: jobs that wait, arrive, leave and cross.
import { shape } from '../dom.js';
import type { Station } from '../slot.js';
import { label } from './belief-bars.js';
import { bufferOf, inkOf, sees, type Frame } from './frame.js';
import type { Layout, Row } from './layout.js';
import { isHeldBack, refusedAt } from './story.js';

/** Below this width a length, a queue is one bar and not single jobs. */
const NARROWEST_JOB = 7;

/** Has `drawn` come from an offset, in the first or the second half of the slot. */
export type Move = (drawn: SVGElement, dx: number, dy: number, half: 0 | 1) => SVGElement;

type Point = readonly [x: number, y: number];

function boxOf({ job, stretch }: Layout, margin = 0): Point {
  return [job * stretch + margin, job + margin];
}

function job([x, y]: Point, [width, size]: Point, kind: string, sign = ''): SVGElement {
  const box = { x: x - width / 2, y: y - size / 2, width, height: size, rx: size / 6 };
  const r = 0.28 * size;
  const signs: Record<string, string> = {
    new: `M${x - r},${y}h${2 * r}M${x},${y - r}v${2 * r}`,
    lost: `M${x - r},${y - r}l${2 * r},${2 * r}m0,${-2 * r}l${-2 * r},${2 * r}`,
    done: `M${x - r},${y}l${0.7 * r},${0.8 * r}L${x + r},${y - 0.8 * r}`,
  };
  const mark = sign ? [shape('path', { d: signs[sign], class: 'sign' })] : [];
  return shape('g', { class: `${kind} ${sign}` }, shape('rect', box), ...mark);
}

/** One station's jobs at the moment of decision, with those that have just come and gone. */
export function queueOf(
  station: Station,
  { jobs: y }: Row,
  layout: Layout,
  move: Move,
): SVGElement[] {
  const { x, cell, job: size, left, right, isRoomy } = layout;
  const { ready, queue, departures } = station;
  const old = queue - departures;
  const drawn: SVGElement[] = [];
  const isBar = cell < NARROWEST_JOB;
  if (isBar) {
    const bar = { x: x(0.5), y: y - size / 2, width: ready * cell, height: size };
    drawn.push(shape('g', { class: 'job' }, shape('rect', bar)));
  }
  for (let place = isBar ? Math.max(old + 1, ready) : 1; place <= ready; place++) {
    const one = job([x(place), y], boxOf(layout), 'job', place > old ? 'new' : '');
    if (place > old) drawn.push(move(one, Math.min(80, right - x(place)), 0, 0));
    else drawn.push(departures ? move(one, cell, 0, 0) : one);
  }
  if (departures) {
    const small = Math.min(size, 16);
    const exit = left - small / 2 - 3;
    drawn.push(move(job([exit, y], [small, small], 'gone', 'done'), x(1) - exit, 0, 0));
  }
  if (refusedAt(station) > 0)
    drawn.push(move(job([x(ready + 1), y], boxOf(layout), 'gone', 'lost'), 40, 0, 0));
  if (isHeldBack(station)) {
    const ring = job([x(ready), y], boxOf(layout, 6), 'held');
    const side = isRoomy && y > layout.height / 2 ? -1 : 1;
    const words = label(x(ready), y + side * (size / 2 + 14) + 4, 'held back', 'strong warning');
    drawn.push(ring, ...(isRoomy ? [words] : []));
  }
  return drawn;
}

function arrow(path: string, [x, y]: Point, angle: number, ink: string): SVGElement {
  const transform = `translate(${x} ${y}) rotate(${angle})`;
  const head = shape('path', { d: 'M0,0l-9,-4.5v9z', transform, class: 'head' });
  return shape('g', { class: `transfer ${ink}` }, shape('path', { d: path }), head);
}

/** For each transfer, the first lane beside the rows that is free. A pair shares one. */
function lanesOf(stations: readonly Station[]): Map<number, number> {
  const spans = stations
    .flatMap(({ to }, at) =>
      to === null ? [] : [{ at, low: Math.min(at, to), high: Math.max(at, to) }],
    )
    .sort((a, b) => a.high - a.low - (b.high - b.low));
  const lanes = new Map<number, number>();
  for (const { at, low, high } of spans) {
    const taken = spans
      .filter((other) => other.low <= high && other.high >= low)
      .filter((other) => other.low !== low || other.high !== high)
      .map((other) => lanes.get(other.at));
    let lane = 0;
    while (taken.includes(lane)) lane++;
    lanes.set(at, lane);
  }
  return lanes;
}

/** Each job that is sent: an arrow, and an outline where it lands. */
export function transfersOf(
  { setup, history, view }: Frame,
  layout: Layout,
  move: Move,
): SVGElement[] {
  const { stations } = history.slot;
  const { x, rows, job: size, longest, isRoomy, right, width } = layout;
  /** The end of a queue. Of one that is not seen, it is where the others expect it. */
  const tailOf = (at: number): number =>
    sees(view, at) ? stations[at].ready : Math.max(1, Math.round(stations[at].known?.mean ?? 1));
  const lanes = lanesOf(stations);
  const laneWidth = Math.min(10, (width - right - 16) / Math.max(1, ...lanes.values()));
  const landed = stations.map(() => 0);

  return stations.flatMap(({ to }, at) => {
    if (to === null) return [];
    const ink = inkOf(at, stations.length, view);
    const target = stations[to];
    const coming = stations.filter((other) => other.to === to).length;
    const order = ++landed[to];
    const isLost = sees(view, to) && order > coming - (target.lost - refusedAt(target));
    const least = stations[at].known?.threshold ?? 1;
    const from: Point = [x(Math.min(Math.max(tailOf(at), least), longest)), rows[at].jobs];
    // In a full buffer, it takes the place of the job that is sent from there.
    const swaps = !isLost && tailOf(to) + order > bufferOf(setup, to);
    const place = swaps ? bufferOf(setup, to) : tailOf(to) + order;
    const end: Point = [x(Math.min(place, longest)), rows[to].jobs];
    const outline = job(
      end,
      boxOf(layout, swaps ? -size / 3 : 0),
      `coming ${ink}`,
      isLost ? 'lost' : '',
    );
    const drawn = [move(outline, from[0] - end[0], from[1] - end[1], 1)];
    if (sees(view, at)) drawn.push(job(from, boxOf(layout, 4), 'leaving'));

    if (isRoomy) {
      const down = to > at ? 1 : -1;
      const [start, stop] = [from[1] + down * (size / 2 + 3), end[1] - down * (size / 2 + 3)];
      const middle = (start + stop) / 2;
      const path = `M${from[0]},${start}C${from[0]},${middle} ${end[0]},${middle - down * 8} ${end[0]},${stop - down * 8}`;
      return [arrow(path, [end[0], stop], 90 * down, ink), ...drawn];
    }
    const lane = right + 14 + (lanes.get(at) ?? 0) * laneWidth;
    const path = `M${right + 2},${from[1]}H${lane}V${end[1]}H${right + 8}`;
    const lead = shape('path', {
      d: `M${from[0] + boxOf(layout, 6)[0] / 2},${from[1]}H${right}`,
      class: `lead ${ink}`,
    });
    return [lead, arrow(path, [right, end[1]], 180, ink), ...drawn];
  });
}
