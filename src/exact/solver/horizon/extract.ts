import type { Choice, SearchNode } from './node.js';
import type { Plan, PlanNode, Step } from '../plan.js';

/** Keeps a plan small enough to be evaluated exactly within the default limits. */
const MAX_NODES = 20_000;

/** The nodes that the best choices reach, slot by slot, with the chance of reaching each. */
function reachedFrom(root: SearchNode, worthKeeping: number): Map<SearchNode, Choice> {
  const kept = new Map<SearchNode, Choice>();
  for (let level = new Map([[root, 1]]); level.size > 0 && kept.size <= MAX_NODES;) {
    const nextLevel = new Map<SearchNode, number>();
    for (const [node, chance] of level) {
      const { best } = node;
      if (!best || chance * (node.fallbackCost - node.upper) <= worthKeeping) continue;
      kept.set(node, best);
      best.children.forEach((child, actions) => {
        if (child)
          nextLevel.set(child, (nextLevel.get(child) ?? 0) + chance * best.chances[actions]);
      });
    }
    level = nextLevel;
  }
  return kept;
}

/** The best policy found so far, and its exact cost from the first decision onwards. */
export function extractPlan(root: SearchNode): { plan: Plan; cost: number } {
  let kept = reachedFrom(root, 0);
  for (let least = 1e-15 * (root.fallbackCost - root.upper); kept.size > MAX_NODES; least *= 10)
    kept = reachedFrom(root, least);

  const indexOf = new Map([...kept.keys()].map((node, index) => [node, index]));
  const stepOf = (node: SearchNode): Step => indexOf.get(node) ?? node.fallback;
  const nodes = [...kept].map(([{ fallback }, { splits, children }]): PlanNode => ({
    send: [splits[0].sending, splits[1].sending],
    // Actions without a child can still occur, where a modifier holds a job back.
    next: children.map((child) => (child ? stepOf(child) : fallback)),
  }));

  const costs = new Map<SearchNode, number>();
  const costOf = (node: SearchNode | null): number =>
    node ? (costs.get(node) ?? node.fallbackCost) : 0;
  for (const [node, { cost, chances, children }] of [...kept].reverse()) {
    costs.set(
      node,
      children.reduce((sum, child, actions) => sum + chances[actions] * costOf(child), cost),
    );
  }
  return costOf(root) < root.fallbackCost
    ? { plan: { start: stepOf(root), nodes }, cost: costOf(root) }
    : { plan: { start: root.fallback, nodes: [] }, cost: root.fallbackCost };
}
