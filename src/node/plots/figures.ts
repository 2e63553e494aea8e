// The figures of a comparison that can be drawn, read from its tidy rows.
import type { Row } from '../../experiments/sweep/rows.js';
import { stationsOf, type Model } from '../../model/types.js';
import { shortNames } from './series.js';

/** By the name that a user gives. `column` has the ends of its interval beside it. */
const FIGURES = {
  losses: { column: 'losses', title: 'jobs lost a slot' },
  cost: { column: 'cost', title: 'cost' },
  transfers: { column: 'transfers', title: 'transfers a slot' },
  waits: { column: 'waitMean', title: 'mean wait, in slots' },
  p50: { column: 'waitP50', title: 'median wait, in slots' },
  p90: { column: 'waitP90', title: '90th percentile of waits, in slots' },
  p95: { column: 'waitP95', title: '95th percentile of waits, in slots' },
  p99: { column: 'waitP99', title: '99th percentile of waits, in slots' },
} as const;

export type FigureName = keyof typeof FIGURES;
export const FIGURE_NAMES = Object.keys(FIGURES) as FigureName[];

export interface Figure {
  readonly column: string;
  readonly title: string;
  /** Whether the lower bound is one on it. */
  readonly bounded: boolean;
  readonly whole: boolean;
  /** Whether it comes only from simulated runs that follow each job. */
  readonly followsJobs: boolean;
}

export function figureOf(name: FigureName, model: Model<number>, perStation = false): Figure {
  const { discount, horizon } = model;
  const { column, title } = FIGURES[name];
  const longRun = horizon === null && discount === undefined;
  const figure = { column, title, bounded: false, whole: false, followsJobs: false };
  if (name === 'waits') return { ...figure, followsJobs: !longRun };
  if (column.startsWith('wait')) return { ...figure, whole: true, followsJobs: true };
  const ofAll = perStation || stationsOf(model) > 2 ? ', all stations' : '';
  if (name !== 'cost') return { ...figure, title: title + ofAll };
  const cost = longRun ? 'cost a slot' : discount === undefined ? 'total cost' : 'discounted cost';
  return perStation
    ? { ...figure, bounded: true, column: 'costPerStation', title: `${cost}, per station` }
    : { ...figure, bounded: true, title: cost + ofAll };
}

/** Why a point has no place on a scale, in the order in which they are listed. */
export const ABSENCES = ['unstable', 'undetermined', 'no value', '0 or less'] as const;
export type Absence = (typeof ABSENCES)[number];

/** A figure of one row. What it lacks is `NaN`. */
export interface Reading {
  readonly value: number;
  readonly low: number;
  readonly high: number;
  readonly absent?: Absence;
  /** Simulated, but from too few runs for an interval. */
  readonly rough: boolean;
}

export const numberIn = (cell: unknown): number => (typeof cell === 'number' ? cell : NaN);

export function columnsFor({ column }: Figure): string[] {
  return ['policy', 'kind', 'method', 'status', column, `${column}Low`, `${column}High`];
}

export function readingOf(row: Row, { column, followsJobs }: Figure, log = false): Reading {
  const [value, low, high] = ['', 'Low', 'High'].map((end) => numberIn(row[column + end]));
  let absent: Absence | undefined;
  if (!Number.isFinite(value)) absent = ABSENCES.find((word) => word === row.status) ?? 'no value';
  else if (log && value <= 0) absent = '0 or less';
  const rough = !absent && Number.isNaN(low) && (followsJobs || row.method === 'simulated');
  return { value, low, high, absent, rough };
}

/** The short name of each row's policy, and the mark of a yardstick. */
export function namesOf(rows: readonly Row[]): { name: string; suffix: string }[] {
  return shortNames(rows.map(({ policy }) => String(policy))).map((name, at) => ({
    name,
    suffix: rows[at].kind === 'yardstick' ? '*' : '',
  }));
}

/** What a caption says of the numbers' kind. `drawnAs` is the name of the intervals' marks. */
export function notesOnReadings(
  policies: readonly Row[],
  readings: readonly Reading[],
  drawnAs: string,
): (string | false)[] {
  const shown = readings.filter(({ absent }) => !absent);
  const simulated = shown.filter(({ low }) => !Number.isNaN(low)).length;
  const rough = shown.some((reading) => reading.rough);
  const rest = simulated < shown.length && !rough ? '; the others are exact' : '';
  return [
    simulated > 0 && `${drawnAs} are the 95% intervals of simulated values${rest}.`,
    simulated === 0 && shown.length > 0 && !rough && 'All values are exact.',
    rough && 'Some values are estimates from too few runs for an interval.',
    policies.some(({ kind }) => kind === 'yardstick') &&
      "* A yardstick: it sees other stations' queues.",
  ];
}
