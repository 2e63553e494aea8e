// One file, read once, in whichever format its first lines show.
import { readDelimited } from './formats/delimited.js';
import { possibleFractions } from './formats/fractions.js';
import { jsonShapeOf, readJson } from './formats/json.js';
import { layoutOf, type Layout } from './formats/layout.js';
import { finderFor, readTextLog } from './formats/text.js';
import { hasFields, readW3c } from './formats/w3c.js';
import { Intake } from './intake.js';
import { openLog, type LogText } from './lines.js';
import { isTimeName } from './names.js';
import { isEvidentTime, looksLikeTime } from './times/cell.js';
import { patternOf } from './times/pattern.js';
import { zoneNamed } from './times/zone.js';
import { BLANKS, type Trace } from './trace.js';

/** Whether a header stands over rows as wide as it, with a time in a cell of its own. */
function hasHeader({ names, rows, delimiter }: Layout, lines: readonly string[]): boolean {
  if (!names || names.length < 2) return false;
  // A program's banner may hold as many commas as the lines after it.
  const needsName = delimiter === ',' && possibleFractions(lines).length > 0;
  const isTime = (cell: string, at: number): boolean =>
    isTimeName(names[at]) ? looksLikeTime(cell) : !needsName && isEvidentTime(cell);
  const fits = rows.filter(({ cells }) => cells.length === names.length && cells.some(isTime));
  return 2 * fits.length > rows.length;
}

function readAs(log: LogText, intake: Intake): Promise<void> {
  const { trace, pattern } = intake;
  const { lines } = log.head;
  if (hasFields(lines)) return readW3c(log, intake);
  const shape = trace.delimiter ? null : jsonShapeOf(log.head);
  if (shape) return readJson(log, intake, shape);
  const layout = layoutOf(lines, trace, pattern?.finder);
  const finder = trace.delimiter || hasHeader(layout, lines) ? null : finderFor(lines, intake);
  if (!finder) return readDelimited(log, intake, layout);
  const columns = [
    ...(trace.column ?? []),
    ...(trace.where ?? []).map(([name]) => name),
    trace.count || 1,
    trace.by ?? 1,
  ];
  const byName = columns.some((column) => !/^\d+$/.test(String(column)));
  if (byName && (layout.names?.length ?? 0) > 1) return readDelimited(log, intake, layout);
  const words = layoutOf(lines, { ...trace, delimiter: BLANKS }, pattern?.finder);
  if ((byName && words.names) || (trace.column?.length ?? 0) > 1)
    return readDelimited(log, intake, words);
  if (trace.column && !/^\d+$/.test(String(trace.column[0]))) {
    intake.fail(
      null,
      "this is a text log, whose columns have no names. As column, give the place of a line's timestamp, from 1.",
    );
  }
  return readTextLog(log, intake, finder);
}

/** Checks what only a library can check of a trace, before any file is read. */
export async function intakeFor(trace: Trace): Promise<Intake> {
  const { format, zone, path } = trace;
  return new Intake(
    trace,
    format === undefined ? null : await patternOf(format, `${path}.format`),
    zone === undefined ? null : await zoneNamed(zone, `${path}.zone`),
  );
}

export async function readInto(intake: Intake): Promise<void> {
  const log = await openLog(intake.trace.file);
  try {
    await readAs(log, intake);
  } finally {
    await log.close();
  }
}
