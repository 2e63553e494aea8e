// A solved policy: its graph where it is one, and else its first slots.
import { groups, sum } from 'd3-array';
import type { GraphNode, Solution } from '../../exact/solver/solution.js';
import type { Support } from '../../model/support.js';
import { ACTIONS, type Model } from '../../model/types.js';
import { supportGiven } from '../../policies/common-knowledge.js';
import { diagramOf, type Arrow, type Box } from './diagram.js';
import { onlookerOf, type Onlooker } from './onlooker.js';
import { COLOURS } from './series.js';
import type { Sheet, Size } from './sheet.js';
import { cutTo, FAINT_INK, INK, SMALL } from './svg.js';

/** By `actionCode`. */
const SENDERS = ['neither', 'only 0', 'only 1', 'both'];
const SENDER_COLOURS = [FAINT_INK, COLOURS[0], COLOURS[1], COLOURS[2]];
/** Several `actionCode`s that have one name. */
const GROUPS = new Map([
  ['1,2', 'one'],
  ['0,1,2', 'not both'],
  ['1,2,3', 'any'],
  ['0,1,2,3', 'always'],
]);
const OTHERS = 'others';
/** Of more nodes than `all`, only `some` are drawn. */
const NODES = { all: 12, some: 7 };
const MAX_SLOTS = 3;

type Picture = Pick<Sheet, 'drawing' | 'caption'>;

function shareText(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return `${(100 * share).toFixed(share < 0.1 && share > 0 ? 1 : 0)}%`;
}

/** The start, and then the busiest of the nodes that an arrow from those before leads to. */
function busiest(graph: readonly GraphNode[]): Set<number> {
  if (graph.length <= NODES.all) return new Set(graph.keys());
  const kept = new Set([0]);
  while (kept.size < NODES.some) {
    const [next] = [...kept]
      .flatMap((node) => graph[node].next)
      .filter((node) => !kept.has(node))
      .sort((a, b) => graph[b].share - graph[a].share);
    if (next === undefined) break;
    kept.add(next);
  }
  return kept;
}

function arrowOf(from: string, to: string, codes: readonly number[]): Arrow {
  const name = GROUPS.get(codes.join());
  return {
    from,
    to,
    label: name ? [name] : codes.map((code, at) => (at > 0 ? 'or ' : '') + SENDERS[code]),
    colour: codes.length === 1 ? SENDER_COLOURS[codes[0]] : INK,
  };
}

function graphPicture(graph: readonly GraphNode[], room?: Size): Picture {
  const kept = busiest(graph);
  const boxes = [...kept].map((node): Box => {
    const { thresholds, share } = graph[node];
    return {
      id: String(node),
      heading: `node ${node}`,
      rows: [`(${thresholds.map((from) => from ?? '∞').join(', ')})`, shareText(share)],
      outline: node === 0 ? 'heavy' : undefined,
    };
  });
  const arrows = [...kept].flatMap((node) => {
    const { thresholds, next } = graph[node];
    const leaving = [...ACTIONS.keys()].filter(
      (code) =>
        next[code] !== node && ACTIONS[code].every((sent, at) => !sent || thresholds[at] !== null),
    );
    return groups(leaving, (code) => (kept.has(next[code]) ? String(next[code]) : OTHERS)).map(
      ([to, codes]) => arrowOf(String(node), to, codes),
    );
  });
  const left = graph.length - kept.size;
  if (left > 0) {
    const share = sum(graph, (node, at) => (kept.has(at) ? 0 : node.share));
    boxes.push({ id: OTHERS, rows: [`${left} more`, shareText(share)], outline: 'dashed' });
  }
  return {
    drawing: diagramOf(boxes, arrows, room && room.height > room.width ? 'TB' : 'LR'),
    caption: [
      'A node gives the ready lengths from which stations 0 and 1 send, and its share of the slots.',
      arrows.length > 0 &&
        'The stations start at node 0, and follow the arrow for who sent; with no such arrow they stay.',
      left > 0 && 'Arrows out of the dashed box are left out.',
    ],
  };
}

function lengthsText({ runs }: Support): string {
  const texts = runs.map(([from, to]) => (from === to ? `${from}` : `${from}–${to}`));
  return cutTo(texts.join(', '), 90, SMALL);
}

function choiceText({ known, inForce }: Onlooker, station: number): string {
  const { ready } = known[station];
  const [keeping, sending] = [0, 1].map((sent) => supportGiven(ready, inForce[station], sent));
  const has = `station ${station} has ${lengthsText(ready)}`;
  if (!sending || !keeping) return `${has}, ${sending ? 'sends' : 'keeps'}`;
  return keeping.highest < sending.lowest
    ? `${has}, sends from ${sending.lowest}`
    : `${has}, sends at ${lengthsText(sending)}`;
}

function firstSlotsPicture({ policy }: Solution, model: Model<number>): Picture {
  const slots = Math.min(MAX_SLOTS, model.horizon ?? Infinity);
  const boxes: Box[] = [];
  const arrows: Arrow[] = [];
  function add(id: string, onlooker: Onlooker, t: number): void {
    const { known, inForce } = onlooker;
    boxes.push({
      id,
      rows: known.map((_, station) => choiceText(onlooker, station)),
      outline: t === 0 ? 'heavy' : undefined,
    });
    if (t + 1 >= slots) return;
    // The layout puts later boxes above earlier ones.
    for (const [code, sent] of [...ACTIONS.entries()].reverse()) {
      if (!known.every(({ ready }, at) => supportGiven(ready, inForce[at], sent[at]))) continue;
      const to = `${id}${code}`;
      arrows.push(arrowOf(id, to, [code]));
      add(to, onlooker.after(sent), t + 1);
    }
  }
  add('start', onlookerOf(policy, model, 2) as Onlooker, 0);
  return {
    drawing: diagramOf(boxes, arrows, 'LR'),
    caption: [
      slots > 1 ? `Slots 0 to ${slots - 1}, from left to right.` : 'Slot 0.',
      'A box gives the ready lengths that each station can have, and what it does.',
      slots > 1 && 'Arrows say who sent.',
    ],
  };
}

/** @param about The scenario, and what the policy is and costs. */
export function solutionSheet(
  solution: Solution,
  model: Model<number>,
  about: string,
  room?: Size,
): Sheet {
  const { graph } = solution;
  const { drawing, caption } = graph
    ? graphPicture(graph, room)
    : firstSlotsPicture(solution, model);
  return { title: 'the solved policy', drawing, legend: [], caption: [about, ...caption] };
}
