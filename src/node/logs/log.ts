// The logs of a scenario as sorted times, one log a station.
import { refuse } from '../../model/checks.js';
import { count, show } from '../../model/errors.js';
import { fileName, isReadOnce } from '../files/text.js';
import { withYears, type Read } from './calendar.js';
import { isRunningTotal, spread } from './counts.js';
import type { Intake, LeftOut } from './intake.js';
import { sharedNumbers, sorted } from './number-list.js';
import { checkOffsets } from './offsets.js';
import { intakeFor, readInto } from './read.js';
import { clockChange } from './times/clock-change.js';
import { isDated, type Origin } from './times/reading.js';
import { timeText } from './times/text.js';
import type { Trace } from './trace.js';

export interface Log {
  readonly file: string;
  /** Its value in the column `by`, where one file serves all stations. */
  readonly value?: string;
  /** In microseconds, ascending. */
  readonly times: Float64Array;
  /** As the times now are: those with a zone given are `utc`. */
  readonly origins: ReadonlySet<Origin>;
  readonly column: string | null;
  readonly format: string | null;
  readonly leftOut: LeftOut;
}

async function checkPipes(traces: readonly Trace[]): Promise<void> {
  for (const [at, { file, path }] of traces.entries()) {
    if (traces.findIndex((other) => other.file === file) < at && (await isReadOnce(file))) {
      refuse(
        path,
        `${show(file)} is given twice, but can be read only once. Split it by a column, as in {file: ${show(file)}, by: server}.`,
      );
    }
  }
}

async function timesOf(intake: Intake): Promise<Read> {
  await readInto(intake);
  const read = intake.times?.finish() ?? {
    times: sharedNumbers(0),
    origins: new Set<Origin>(),
    form: '',
    clock: null,
  };
  const { filtered = 0, withoutTime = 0 } = intake.leftOut;
  if (read.times.length === 0 && filtered + withoutTime > 0) {
    const problem =
      filtered > 0
        ? 'where and contains keep none of its requests.'
        : 'none of its rows has a time. Check the column.';
    if (intake.trace.by !== undefined || filtered === 0)
      intake.fail(null, [problem, ...intake.hints].join(' '));
    intake.warnOnce('none', `: ${[problem, ...intake.hints].join(' ')}`);
  }
  if (read.origins.has('start') && read.times.length > 0) checkOffsets(intake, read.times);
  return { ...read, intake };
}

function checkClock({ intake, times, origins, clock }: Read, knowsYear: boolean): void {
  const { zone, place } = intake;
  if (clock?.guessed) {
    intake.warnOnce(
      'fold',
      ` has times in the hour that comes twice in ${clock.zone.name}, and their order does not show which is meant. Check its first and last time, or export times with their offsets.`,
    );
  }
  if (zone && !clock && times.length > 0) {
    intake.warnOnce(
      'zone',
      ' has no dates without a zone, so the key zone plays no part. To move its times, use shift.',
    );
  }
  const change = !zone && !place?.isUtc && origins.has('local') && clockChange(times, knowsYear);
  if (!change) return;
  const hour = timeText(change.at, knowsYear ? 'local' : 'yearless');
  intake.warnOnce(
    'clock',
    ` has times without a zone, and the hour from ${hour} seems to be one that ${change.sign} at a clock change. If they are local times, name their zone, as in zone: Europe/Berlin. If not, add zone: UTC.`,
  );
}

/** Numbers by their size, and other values by their characters. */
function inOrder(values: readonly string[]): string[] {
  const areNumbers = values.every((value) => /^-?\d+(\.\d+)?$/.test(value));
  return [...values].sort(areNumbers ? (a, b) => Number(a) - Number(b) : undefined);
}

/** A column of numbers, split into one for each station. */
function split(numbers: Float64Array, stations: Float64Array, size: number): Float64Array[] {
  const rows = new Uint32Array(size);
  for (const station of stations) rows[station]++;
  const parts = Array.from(rows, (length) => sharedNumbers(length));
  for (let at = numbers.length - 1; at >= 0; at--)
    parts[stations[at]][--rows[stations[at]]] = numbers[at];
  return parts;
}

function logsOf(read: Read, knowsYear: boolean): Log[] {
  const { intake, clock, form } = read;
  const { trace, labels, place, leftOut } = intake;
  const stations = intake.stations.drain();
  const each = (numbers: Float64Array): Float64Array[] =>
    trace.by === undefined ? [numbers] : split(numbers, stations, labels.size);
  const [times, counts] = [each(read.times), trace.count ? each(intake.counts.drain()) : null];
  if (counts?.some(isRunningTotal)) {
    intake.warnOnce(
      'total',
      ` has counts in ${show(trace.count)} that hardly ever fall, as a running total does. The key count takes each row's own requests, so export the differences.`,
    );
  }
  const origins = new Set(
    [...read.origins].map((origin) => {
      if (!isDated(origin)) return origin;
      return !knowsYear ? 'yearless' : clock || place?.isUtc ? 'utc' : origin;
    }),
  );
  const zone = clock ? ` in ${clock.zone.name}` : read.origins.has('local') ? ', read as UTC' : '';
  const logAt = (at: number): Log => {
    const all = sorted(counts ? spread(times[at], counts[at]) : times[at]);
    const { shift = 0 } = trace;
    if (shift !== 0) all.forEach((time, at) => (all[at] = time + shift));
    return {
      file: trace.file,
      times: all,
      origins,
      column: place && place.label + (trace.count ? `, with counts in ${show(trace.count)}` : ''),
      format: form ? form + zone : null,
      leftOut,
    };
  };
  if (trace.by === undefined) return [logAt(0)];
  if (labels.size < 2) {
    refuse(
      `${trace.path}.by`,
      `${trace.file} has ${count(labels.size)} value${labels.size === 1 ? '' : 's'} in ${show(trace.by)}, and there must be two stations or more. Check the column.`,
    );
  }
  return inOrder([...labels.keys()]).map((value) => ({ ...logAt(labels.get(value) ?? 0), value }));
}

export async function readLogs(
  traces: readonly Trace[],
  warn: (warning: string) => void,
): Promise<Log[]> {
  await checkPipes(traces);
  const intakes = await Promise.all(traces.map(intakeFor));
  const unplaced: Read[] = [];
  for (const intake of intakes) unplaced.push(await timesOf(intake));
  const { reads, knowsYear } = withYears(unplaced);
  reads.forEach((read) => checkClock(read, knowsYear));
  const logs = reads.flatMap((read) => logsOf(read, knowsYear));
  const warnings = intakes.flatMap(({ trace, warnings }) =>
    [...warnings.values()].map((text) => fileName(trace.file) + text),
  );
  new Set(warnings).forEach((warning) => warn(warning));
  return logs;
}
