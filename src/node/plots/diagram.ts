// Boxes and arrows, laid out by dagre.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Drawing } from './sheet.js';
import { FAINT_INK, INK, moved, pointsText, SMALL, tag, text, widest, type Point } from './svg.js';

export interface Box {
  readonly id: string;
  /** In a shaded strip at its top. */
  readonly heading?: string;
  readonly rows: readonly string[];
  /** A heavy outline marks the start, and a dashed one stands for what is left out. */
  readonly outline?: 'heavy' | 'dashed';
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  /** Its lines. */
  readonly label: readonly string[];
  readonly colour: string;
}

const LINE = 15;
const PAD = { x: 7, y: 3 };
const LABEL_LINE = 13;
const HEAD = 7;
const EDGE = 3;
const CENTRED = { 'font-size': SMALL, 'text-anchor': 'middle' };

function boxSize({ heading, rows }: Box): { width: number; height: number } {
  return {
    width: widest([heading ?? '', ...rows], SMALL) + 2 * PAD.x,
    height: (heading ? LINE + 2 : 0) + rows.length * LINE + 2 * PAD.y,
  };
}

function drawnBox(box: Box, { x = 0, y = 0, width, height }: NodeLabel): string {
  const { heading, rows, outline } = box;
  const top = heading ? LINE + 2 : 0;
  const [x0, look] =
    heading || outline === 'dashed' ? [width / 2, CENTRED] : [PAD.x, { 'font-size': SMALL }];
  return moved(
    [x - width / 2, y - height / 2],
    [
      tag('rect', { width, height, fill: 'white' }),
      heading ? tag('rect', { width, height: top, fill: '#e4ecf2' }) : '',
      heading ? text(heading, [x0, top / 2], look) : '',
      ...rows.map((row, at) => text(row, [x0, top + PAD.y + (at + 0.5) * LINE], look)),
      tag('rect', {
        class: 'node',
        width,
        height,
        rx: 2,
        fill: 'none',
        stroke: outline === 'heavy' ? INK : FAINT_INK,
        'stroke-width': outline === 'heavy' ? 2.2 : 1,
        'stroke-dasharray': outline === 'dashed' ? '4 3' : undefined,
      }),
    ],
  );
}

/** The step of length `length` from `from` towards `to`. */
function towards(from: Point, to: Point, length: number): Point {
  const scale = length / (Math.hypot(to[0] - from[0], to[1] - from[1]) || 1);
  return [scale * (to[0] - from[0]), scale * (to[1] - from[1])];
}

/** A smooth line through `points`, one of which holds its label, and its head. */
function drawnArrow(points: readonly Point[], colour: string): string {
  const [x, y] = points[points.length - 1];
  const [dx, dy] = towards(points[points.length - 2], [x, y], HEAD);
  const base: Point = [x - dx, y - dy];
  const through = [...points.slice(0, -1), base];
  const bends = through.slice(1).map((to, at) => {
    const from = through[at];
    const reach = Math.min(20, Math.hypot(to[0] - from[0], to[1] - from[1]) / 3);
    const leaving = towards(through[at - 1] ?? from, to, reach);
    const coming = towards(through[at + 2] ?? to, from, reach);
    return `C${pointsText([
      [from[0] + leaving[0], from[1] + leaving[1]],
      [to[0] + coming[0], to[1] + coming[1]],
      to,
    ])}`;
  });
  const d = `M${pointsText([points[0]])}${bends.join('')}`;
  const corners = [0.42, -0.42].map((side): Point => [base[0] - side * dy, base[1] + side * dx]);
  return (
    tag('path', { class: 'edge', d, fill: 'none', stroke: colour, 'stroke-width': 1.1 }) +
    tag('polygon', { points: pointsText([[x, y], ...corners]), fill: colour })
  );
}

/** @param leastWidth Leaves room for a caption under a small diagram. */
export function diagramOf(
  boxes: readonly Box[],
  arrows: readonly Arrow[],
  direction: 'LR' | 'TB',
  leastWidth = 480,
): Drawing {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({
    rankdir: direction,
    nodesep: 14,
    edgesep: 10,
    ranksep: 32,
    marginx: EDGE,
    marginy: EDGE,
  });
  for (const box of boxes) graph.setNode(box.id, boxSize(box));
  for (const { from, to, label } of arrows) {
    const size = { width: widest(label, SMALL) + 4, height: LABEL_LINE * label.length };
    graph.setEdge(from, to, { ...size, labelpos: 'c' });
  }
  layout(graph);

  const placed = arrows.map((arrow) => ({ ...arrow, edge: graph.edge(arrow.from, arrow.to) }));
  const labels = placed.map(({ label, colour, edge: { x = 0, y = 0, width = 0, height = 0 } }) =>
    moved(
      [x, y],
      [
        tag('rect', { x: -width / 2, y: -height / 2, width, height, fill: 'white' }),
        ...label.map((row, at) =>
          text(row, [0, (at + 0.5) * LABEL_LINE - height / 2], { ...CENTRED, fill: colour }),
        ),
      ],
    ),
  );
  const parts = [
    ...placed.map(({ colour, edge: { points = [] } }) =>
      drawnArrow(
        points.map(({ x, y }: { x: number; y: number }) => [x, y]),
        colour,
      ),
    ),
    ...boxes.map((box) => drawnBox(box, graph.node(box.id))),
    ...labels,
  ];
  const { width = 0, height = 0 } = graph.graph();
  const size = { width: Math.max(width, leastWidth), height };
  return {
    size,
    leastHeight: Math.min(height, 80),
    draw(room) {
      const zoom = Math.min(room.width / width, room.height / height, 1.5);
      return moved(
        [(room.width - zoom * width) / 2, (room.height - zoom * height) / 2],
        [tag('g', { transform: `scale(${zoom.toFixed(4)})` }, parts)],
      );
    },
  };
}
