import { TIE, type Comparison } from '../../experiments/compare.js';
import { byNote } from '../../experiments/notes.js';
import { PERCENTILES, type PolicyResult } from '../../experiments/results.js';
import type { DoorReport } from '../../model/door.js';
import { count } from '../../model/errors.js';
import type { Interval } from '../../sinks/statistics.js';
import { estimate, exact, figure } from './numbers.js';
import { table } from './table.js';
import { lineWidth, wrapped } from './terminal.js';

type Column = readonly [title: string, cell: (row: PolicyResult) => string];

function nameOf({ policy, yardstick }: PolicyResult): string {
  return yardstick ? `${policy}*` : policy;
}

function costOf({ cost, interval, unstable }: PolicyResult): string {
  if (cost === null) return unstable ? 'unstable' : 'undetermined';
  return figure(cost, interval, 9);
}

/** A difference of costs, without the dust that rounding leaves between equal ones. */
function gap(row: PolicyResult, value: number | undefined, interval: Interval | undefined): string {
  const tie = value !== undefined && Math.abs(value) <= TIE * Math.abs(row.cost ?? 0);
  return figure(tie && !interval ? 0 : value, interval);
}

function moved(
  interval: Interval | undefined,
  change: (end: number) => number,
): Interval | undefined {
  return interval && [change(interval[0]), change(interval[1])];
}

function waitColumn(title: string, key: 'mean' | (typeof PERCENTILES)[number]): Column {
  return [
    title,
    ({ waits }) => {
      const [value, interval] = [waits[key], waits.intervals?.[key]];
      return key !== 'mean' && typeof value === 'number' && interval
        ? estimate(value, interval, true)
        : figure(value, interval);
    },
  ];
}

function costAStation({ cost, interval }: PolicyResult, stations: number): string {
  const share = (value: number): number => value / stations;
  return cost === null ? '-' : figure(share(cost), moved(interval, share));
}

function columnsOf({
  results,
  lowerBound,
  best,
  stations,
}: Comparison<number>): Record<'costs' | 'traffic' | 'waits', Column[]> {
  const any = (test: (row: PolicyResult) => unknown, ...columns: Column[]): Column[] =>
    results.some(test) ? columns : [];
  const waits = any(
    (row) => 'p50' in row.waits,
    waitColumn('mean wait', 'mean'),
    ...PERCENTILES.map((key) => waitColumn(key, key)),
  );
  const costs: Column[] = [
    ['method', (row) => row.method],
    ['cost', costOf],
    ...any(() => stations, ['cost a station', (row) => costAStation(row, stations ?? 2)]),
    ...any(
      () => lowerBound !== null,
      [
        'above bound',
        (row) =>
          gap(
            row,
            row.aboveLowerBound,
            moved(row.interval, (end) => end - (lowerBound ?? 0)),
          ),
      ],
    ),
    ...any(
      (row) => results.length > 1 && row.cost !== null && (row.interval || lowerBound === null),
      [
        'above best',
        (row) => (row.policy === best ? 'best' : gap(row, row.difference, row.differenceInterval)),
      ],
    ),
  ];
  const traffic: Column[] = [
    ['transfers', (row) => figure(row.transfers, row.transfersInterval)],
    ...any(
      (row) => row.losses || row.lossesInterval?.[1],
      ['losses', (row) => figure(row.losses, row.lossesInterval)],
    ),
    ...any((row) => waits.length === 0 && row.waits.mean !== null, waitColumn('mean wait', 'mean')),
  ];
  return { costs, traffic, waits };
}

function doorTable(doors: readonly DoorReport[]): string[] {
  const rows = doors.map(({ requests, firstEntry, lastEntry, waited, longestWait }, station) => [
    `station ${station}`,
    ...[requests, firstEntry, lastEntry, waited, longestWait].map((value) =>
      value === null ? '-' : count(value),
    ),
  ]);
  return table([
    ['door', 'requests', 'first entry', 'last entry', 'waited', 'longest wait'],
    ...rows,
  ]);
}

function stationTable(results: readonly PolicyResult[]): string[] {
  const keys = ['utilization', 'meanLength', 'losses'] as const;
  const rows = results.flatMap((row) =>
    (row.stations ?? []).map((own, station) => [
      nameOf(row),
      String(station),
      ...keys.map((key) => figure(own[key], own.intervals?.[key])),
    ]),
  );
  return table([['policy', 'station', 'utilization', 'mean length', 'losses'], ...rows]);
}

function runsNote({ simulation, results }: Comparison<number>): string | null {
  if (!simulation) return null;
  const { replications, slots, seed } = simulation;
  const shorter = results.flatMap((row) =>
    row.slots ? `${count(row.slots)} for ${row.policy}` : [],
  );
  const runs = `${count(replications)} run${replications === 1 ? '' : 's'} of ${count(slots)} slots`;
  const others = shorter.length > 0 ? ` (${shorter.join(', ')})` : '';
  return `± is a 95% interval, from ${runs}${others} with seed ${seed}. All policies meet the same events.`;
}

function footnotes(comparison: Comparison<number>, byEnds: boolean): string[] {
  const { results, lowerBound, lowerBoundError, discount, stations, notes } = comparison;
  const error = Math.max(lowerBoundError ?? 0, ...results.map((row) => row.error ?? 0));
  const bound = stations
    ? 'the cost if jobs could be spread evenly, free, in every slot'
    : 'the cost of the best scheduler that sees both queues';
  const weighted = discount === undefined ? '' : ', with slots discounted as their costs are';
  return [
    lowerBound !== null && `Lower bound ${exact(lowerBound)}: ${bound}.`,
    results.some((row) => row.yardstick) &&
      `* A yardstick: it sees ${stations ? "other stations' queues" : 'both queues'}.`,
    `Transfers and losses are jobs a slot${stations ? ', of all stations' : ''}${weighted}; waits are in slots.`,
    error > 0 &&
      `The largest truncation error of ${results.some((row) => row.error) ? 'an exact cost' : 'the bound'} is an estimated ${exact(error, 1)}.`,
    runsNote(comparison),
    byEnds && '(A to B) is a 95% interval that reaches further one way.',
    ...byNote(results.map(({ policy, advice }) => [policy, advice ? [advice] : []])),
    ...notes,
  ].filter((note) => typeof note === 'string');
}

/** The chief columns of the rows that are ready, and the names of the others. */
export function rowsSoFar(
  names: readonly string[],
  ready: ReadonlyMap<string, PolicyResult>,
): string[] {
  const cells = names.map((name) => {
    const row = ready.get(name);
    if (!row) return [name, '...', '', ''];
    return [nameOf(row), row.method, costOf(row), figure(row.transfers, row.transfersInterval)];
  });
  return table([['policy', 'method', 'cost', 'transfers'], ...cells], 2);
}

export function comparisonLines(comparison: Comparison<number>, perStation = false): string[] {
  const { results, doors } = comparison;
  const tableOf = (columns: Column[], textColumns: number): string[] =>
    table(
      [
        ['policy', ...columns.map(([title]) => title)],
        ...results.map((row) => [nameOf(row), ...columns.map(([, cell]) => cell(row))]),
      ],
      textColumns,
    );
  const { costs, traffic, waits } = columnsOf(comparison);
  const together = tableOf([...costs, ...traffic], 2);
  const fits = together.every((line) => line.length <= lineWidth());
  const tables = [
    ...(fits ? [together] : [tableOf(costs, 2), tableOf(traffic, 1)]),
    ...(waits.length > 0 ? [tableOf(waits, 1)] : []),
    ...(perStation && results.some((row) => row.stations) ? [stationTable(results)] : []),
    ...(doors ? [doorTable(doors)] : []),
  ].flatMap((lines) => [...lines, '']);
  const byEnds = tables.some((line) => /\d to -?\d/.test(line));
  return [...tables, ...footnotes(comparison, byEnds).flatMap((note) => wrapped(note))];
}
