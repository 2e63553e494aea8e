import type { GraphNode, Solution } from '../../exact/solver/solution.js';
import { notesOn } from '../../experiments/notes.js';
import { toModel, type Scenario } from '../../model/scenario.js';
import { exact, percent } from './numbers.js';
import { planTree } from './plan-tree.js';
import { scenarioLine } from './scenario-line.js';
import { table } from './table.js';
import { wrapped } from './terminal.js';

const STOPS: Readonly<Record<Exclude<Solution['status'], 'proved'>, string>> = {
  searching: 'The search was interrupted.',
  time: 'Time ran out; raise --seconds to search on.',
  memory: 'Memory ran out; raise --megabytes to search on.',
  size: 'Some beliefs have too many splits to search; leave out --all-rules, or narrow the start.',
};

function shareOf(part: number, whole: number): string {
  return percent(whole === 0 ? 0 : part / Math.abs(whole));
}

export function gapText({ cost, searchBound }: Solution): string {
  return Number.isFinite(searchBound) ? shareOf(cost - searchBound, cost) : 'unknown';
}

function costText(cost: number): string {
  return Number.isFinite(cost) ? exact(cost) : 'undetermined';
}

function verdictOf(solution: Solution, longRun: boolean): string {
  const { status, allRules, searchBound } = solution;
  const anyRule = longRun || allRules;
  if (status === 'proved')
    return `Proved: no ${anyRule ? 'decentralized' : 'threshold'} policy costs less.`;
  const margin = Number.isFinite(searchBound) ? `up to ${gapText(solution)} less` : 'less';
  if (!longRun)
    return `Not proved: the best ${anyRule ? '' : 'threshold '}policy may cost ${margin}. ${STOPS[status]}`;
  const stop = status === 'size' ? 'The search stopped finding better ones.' : STOPS[status];
  return `Not proved: this is the best policy found, and the best there is may cost ${margin}. ${stop}`;
}

function againstSignaling({ cost, signalingCost }: Solution): string[] {
  if (!Number.isFinite(signalingCost)) return [];
  const difference =
    Math.abs(signalingCost - cost) > 1e-10 * Math.abs(cost) ? signalingCost - cost : 0;
  const size = `${exact(Math.abs(difference), 4)} (${shareOf(Math.abs(difference), signalingCost)})`;
  return [
    difference < 0 ? `It costs ${size} more than signaling.` : `It saves ${size} over signaling.`,
  ];
}

function graphTable(graph: readonly GraphNode[]): string[] {
  const rows = graph.map(({ thresholds, next, share }, node) => [
    String(node),
    ...thresholds.map((threshold) => String(threshold ?? 'never')),
    ...next.map((successor, actions) =>
      thresholds.some((threshold, station) => threshold === null && (actions >> station) & 1)
        ? '-'
        : String(successor),
    ),
    share > 0 && share < 5e-5 ? '<0.01%' : `${(100 * share).toFixed(2)}%`,
  ]);
  return [
    ...wrapped(
      'Start at node 0. Send from the ready length given, then go to the node for who sent.',
    ),
    ...table(
      [
        ['node', '0 sends from', '1 sends from', 'neither', 'only 0', 'only 1', 'both', 'time'],
        ...rows,
      ],
      0,
    ),
  ];
}

export function solutionReport(solution: Solution, scenario: Scenario): string[] {
  const { cost, searchBound, lowerBound, signalingCost, allRules, status, plan, graph, name } =
    solution;
  const model = toModel(scenario);
  const longRun = model.horizon === null;
  const best = `best ${longRun || allRules ? '' : 'threshold '}policy`;
  const notes = [
    verdictOf(solution, longRun),
    ...againstSignaling(solution),
    ...(!longRun && !allRules && model.capacity.some(Number.isFinite)
      ? ['With a capacity, a policy without thresholds can do better. Try --all-rules.']
      : []),
    ...notesOn(model),
  ];
  const policy = longRun
    ? [...(name ? [`The policy is ${name}.`] : []), ...(graph ? graphTable(graph) : [])]
    : ['The first slots, by ready length:', ...planTree(plan, model)];
  return [
    ...wrapped(scenarioLine(scenario)),
    '',
    ...table(
      [
        ['signaling', costText(signalingCost)],
        [status === 'proved' ? best : `${best} ${longRun ? 'found' : 'so far'}`, exact(cost)],
        ['search bound', costText(searchBound)],
        ['centralized bound', costText(lowerBound)],
      ],
      2,
    ),
    '',
    ...notes.flatMap((note) => wrapped(note)),
    '',
    ...policy,
  ];
}

export function unstableReport(advice: string, scenario: Scenario): string[] {
  return [...wrapped(scenarioLine(scenario)), '', 'best policy  unstable', '', ...wrapped(advice)];
}
