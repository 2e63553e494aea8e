// One slot as a picture: each queue, beside what the others know of it.
import { byId, shape } from '../dom.js';
import { beliefBars, guess, label, thresholdLine } from './belief-bars.js';
import { bufferOf, inkOf, sees, type Frame } from './frame.js';
import { queueOf, transfersOf, type Move } from './jobs.js';
import { layoutOf, type Layout } from './layout.js';
import './picture.css';
import { lengthsInView } from './queue-chart.js';

/** The axis is long enough for this many of the latest slots. */
const STEADY_SLOTS = 12;

/** The milliseconds that a step's motion takes, and the fastest play that has any. */
const MOTION = 900;
const FASTEST_MOVING = 4;

function ticks({ x, cell, longest }: Layout, y: number): SVGElement[] {
  const room = 8 * String(longest).length + 10;
  let step = 1;
  for (let i = 0; step * cell < room; i++) step *= [2, 2.5, 2][i % 3];
  return Array.from({ length: Math.floor(longest / step) + 1 }, (_, at) =>
    label(x(at * step), y, String(at * step), 'tick'),
  );
}

function rowOf(
  { setup, history, view }: Frame,
  at: number,
  layout: Layout,
  move: Move,
): SVGElement {
  const { stations } = history.slot;
  const { known } = stations[at];
  const { x, cell, left, right, job, longest, isRoomy } = layout;
  const row = layout.rows[at];
  const buffer = bufferOf(setup, at);
  const wall = `M${x(buffer + 0.5)},${row.jobs - job / 2 - 4}v${job + 8}`;

  return shape(
    'g',
    { class: inkOf(at, stations.length, view), 'data-station': at },
    label(1, row.jobs + 5, String(at), `name start ${isRoomy ? 'large' : ''}`),
    shape('path', {
      d: isRoomy ? `M${left},${row.foot}H${right}` : `M0,${row.bottom + 3}H${right}`,
      class: 'axis',
    }),
    ...(known ? beliefBars(known, row, layout) : []),
    ...(known && setup.policies[0].startsWith('bracket') ? guess(known, row, layout) : []),
    ...(known ? thresholdLine(known, row, layout, at) : []),
    shape('circle', {
      cx: x(0),
      cy: row.jobs,
      r: Math.min(0.55 * job, Math.max(3, 0.45 * cell)),
      class: 'server',
    }),
    ...(buffer <= longest ? [shape('path', { d: wall, class: 'wall' })] : []),
    ...(sees(view, at)
      ? queueOf(stations[at], row, layout, move)
      : [label(x(0) + job, row.jobs + 4, isRoomy ? 'not seen' : '?', 'tick start')]),
  );
}

function motion(duration: number): Move {
  return (drawn, dx, dy, half) => {
    if (duration === 0) return drawn;
    const from = { transform: `translate(${dx}px, ${dy}px)`, ...(half && { opacity: 0 }) };
    const timing = { duration: duration / 2, delay: (half * duration) / 2, easing: 'ease-in-out' };
    const shown = half ? [{ ...from, opacity: 1, offset: 0.05 }] : [];
    drawn.animate([from, ...shown, { transform: 'none' }], { ...timing, fill: 'backwards' });
    return drawn;
  };
}

/** Gives the function that draws the picture. Jobs move only on a step forward. */
export function picture(): (frame: Frame) => void {
  const box = byId('picture');
  const calm = matchMedia('(prefers-reduced-motion: reduce)');
  let last: { frame: Frame; width: number } | undefined;

  const draw = (frame: Frame): void => {
    const { setup, history, view, pace } = frame;
    const width = box.clientWidth;
    const before = last?.width === width && last.frame.view === view ? last.frame : undefined;
    if (width === 0 || before?.history === history) return;
    last = { frame, width };

    const isStep = before?.setup === setup && before.history.slot.t === history.slot.t - 1;
    const moves = isStep && !calm.matches && pace <= FASTEST_MOVING;
    const move = motion(moves ? MOTION / Math.max(1, pace) : 0);
    const [, highest] = lengthsInView(history.recent.slice(-STEADY_SLOTS), view);
    const layout = layoutOf(width, history.slot.stations.length, highest);
    const { rows, height, isRoomy } = layout;
    const axes = isRoomy ? rows.map(({ foot }) => foot + 14) : [11, height - 4];
    byId('stage').dataset.guessed = String(setup.policies[0].startsWith('bracket'));
    byId('stage').dataset.buffered = String(rows.some((_, at) => bufferOf(setup, at) < Infinity));
    box.replaceChildren(
      shape(
        'svg',
        { width, height, class: isRoomy ? '' : 'many', viewBox: `0 0 ${width} ${height}` },
        ...rows.map((_, at) => rowOf(frame, at, layout, move)),
        ...axes.flatMap((y) => ticks(layout, y)),
        ...transfersOf(frame, layout, move),
      ),
    );
  };
  new ResizeObserver(() => requestAnimationFrame(() => last && draw(last.frame))).observe(box);
  return draw;
}
