// The policies of a set-up, among them the one that `solve` finds.
import { lastValueFrom } from 'rxjs';
import {
  policyNamed,
  solve,
  type GraphNode,
  type Rule,
  type Scenario,
  type Solution,
  type Yardstick,
} from 'tacit-routing';
import { SOLVED } from '../setup/fields.js';
import type { Setup } from '../setup/setup.js';

/** Few enough to show as a table. */
const MAX_NODES = 4;

/** What a phone can spare. */
const MEGABYTES = 200;

/** The search ends after this many readings of its clock, each of which counts as 0.1 ms. */
const READINGS = 20_000;

export type Solved = Pick<Solution, 'searchBound' | 'status'> & { graph: readonly GraphNode[] };

/**
 * `solve` shares out and ends its work by the clock, so a slower machine could find another
 * policy. Here the clock counts its own readings, and a link gives the same policy everywhere.
 */
export async function solved(scenario: Setup['scenario']): Promise<Solved> {
  const { now } = performance;
  let readings = 0;
  performance.now = () => readings++ / 10;
  try {
    const { graph, searchBound, status } = await lastValueFrom(
      solve({
        ...(scenario as Scenario),
        maxNodes: MAX_NODES,
        megabytes: MEGABYTES,
        seconds: READINGS / 10_000,
      }),
    );
    if (!graph) throw new Error('the solver found no graph.');
    return { graph, searchBound, status };
  } finally {
    performance.now = now;
  }
}

export function nodeAfter(node: GraphNode, sent: readonly number[]): number {
  return node.next[sent[0] + 2 * sent[1]];
}

/** A rule cannot pass from one worker to another, but its graph can. */
function ruleOn(graph: readonly GraphNode[]): Rule<number> {
  const from = (node: number, station: number): number =>
    graph[node].thresholds[station] ?? Infinity;
  return {
    start: () => 0,
    sends: (node, station, ready) => ready >= from(node, station),
    thresholds: (node) => [from(node, 0), from(node, 1)],
    next: (node, sent) => nodeAfter(graph[node], sent),
  };
}

export function policiesOf({ policies, graph }: Setup): (Rule | Yardstick)[] {
  return policies.map((name) => (name === SOLVED && graph ? ruleOn(graph) : policyNamed(name)));
}
