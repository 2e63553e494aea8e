// A comparison as tidy rows: one for each policy, one value a cell.
import type { Interval } from '../../sinks/statistics.js';
import type { Comparison } from '../compare.js';
import { PERCENTILES, type PolicyResult } from '../results.js';

export type Cell = string | number | null;
export type Row = Readonly<Record<string, Cell>>;

/** The columns that only some sweeps have. */
export interface Extras {
  readonly waits: boolean;
  /** The cost a station, for a scenario that says how many there are. */
  readonly perStation: boolean;
}

type Figure = (
  result: PolicyResult,
  stations: number,
) => readonly [number | null | undefined, Interval | null | undefined];

const costPerStation: Figure = ({ cost, interval }, stations) => [
  cost === null ? null : cost / stations,
  interval && [interval[0] / stations, interval[1] / stations],
];

/** The figures that come with the two ends of a 95% interval where they are simulated. */
function figuresOf({ waits, perStation }: Extras): [string, Figure][] {
  const waitKeys = ['mean', ...(waits ? PERCENTILES : [])] as const;
  return [
    ['cost', (result) => [result.cost, result.interval]],
    ...(perStation ? [['costPerStation', costPerStation] as [string, Figure]] : []),
    ['transfers', (result) => [result.transfers, result.transfersInterval]],
    ['losses', (result) => [result.losses, result.lossesInterval]],
    ...waitKeys.map((key): [string, Figure] => [
      `wait${key[0].toUpperCase()}${key.slice(1)}`,
      (result) => [result.waits[key], result.waits.intervals?.[key]],
    ]),
  ];
}

export function resultColumns(extras: Extras): string[] {
  const figures = figuresOf(extras).flatMap(([name]) => [name, `${name}Low`, `${name}High`]);
  return [
    'policy',
    'kind',
    'method',
    'status',
    ...figures,
    'costError',
    'lowerBound',
    'lowerBoundError',
    'advice',
  ];
}

export function resultRows(
  { results, lowerBound, lowerBoundError }: Comparison<number>,
  extras: Extras,
  stations: number,
): Row[] {
  return results.map((result) => ({
    policy: result.policy,
    kind: result.yardstick ? 'yardstick' : 'decentralized',
    method: result.method,
    status: result.unstable ? 'unstable' : result.undetermined ? 'undetermined' : 'ok',
    ...Object.fromEntries(
      figuresOf(extras).flatMap(([name, figure]) => {
        const [value, interval] = figure(result, stations);
        return [
          [name, value ?? null],
          [`${name}Low`, interval?.[0] ?? null],
          [`${name}High`, interval?.[1] ?? null],
        ];
      }),
    ),
    costError: result.error ?? null,
    lowerBound,
    lowerBoundError,
    advice: result.advice ?? null,
  }));
}
