// Logs whose lines are free text with a timestamp somewhere in it, as servers and programs write.
import { count, show } from '../../../model/errors.js';
import { placeOf } from '../columns.js';
import { doubtsOn } from '../doubts.js';
import type { Intake } from '../intake.js';
import { forEachLine, type LogText } from '../lines.js';
import { selection, WITHOUT_TIME, type Format, type Placed, type TimeCell } from '../selection.js';
import { evidentTime, isEvidentTime } from '../times/cell.js';
import { looksLikeNumber, looksLikeUnixTime } from '../times/numbers.js';
import { BLANKS } from '../trace.js';
import { cellsOf, tidyCell } from './cells.js';
import { possibleFractions } from './fractions.js';
import { CLOCK_ALONE, DATED, stampsIn, type Stamp } from './stamps.js';

const isComment = (line: string): boolean => /^(#(?!\d)|\/\/ |```|\s*$)/.test(line);

/** What would be a line's cells, by any of the usual delimiters. */
const cellsAround = (line: string): string[] =>
  line.match(/"[^"]*"(?= *(?:[,;|\t]|$))|[^,;|\t]+/g) ?? [];

/** Whether a line's first stamp stands in free text, and not in a cell or after a cell's time. */
function isInText(line: string, stamp: Stamp, commaIsFraction: boolean): boolean {
  const { text, at } = stamp;
  if (!commaIsFraction && /:\d\d,\d/.test(text)) return false;
  const before = line.slice(0, at).split(/[,;|\t]/);
  const [after] = line.slice(at + text.length).split(/[,;|\t]/, 1);
  const [lead] = before.splice(-1);
  const cells = opensLine(line, stamp) ? before : cellsAround(line);
  if (cells.some((cell) => isEvidentTime(tidyCell(cell)))) return false;
  if (looksLikeUnixTime(line.trimStart().split(/\s/, 1)[0])) return false;
  const cell = tidyCell(lead + text + after);
  return !isEvidentTime(cell) && /[^\s"'=[\]]/.test(lead + after);
}

/** What finds the timestamps, if the first lines are those of a text log. */
export function finderFor(lines: readonly string[], { pattern }: Intake): RegExp | null {
  const filled = lines.filter((line) => !isComment(line));
  const stampedBy = (finder: RegExp): { line: string; stamp: Stamp }[] =>
    filled.flatMap((line) => stampsIn(line, finder, 1).map((stamp) => ({ line, stamp })));
  const finder =
    pattern?.finder ??
    (3 * stampedBy(DATED).length >= stampedBy(CLOCK_ALONE).length ? DATED : CLOCK_ALONE);
  const stamped = stampedBy(finder);
  const commaIsFraction = !!pattern || possibleFractions(filled).length > 0;
  const inText = stamped.filter(({ line, stamp }) => isInText(line, stamp, commaIsFraction));
  // A table may have a title that holds a time.
  const rows = filled.filter(
    (line) =>
      !inText.some((other) => other.line === line) &&
      cellsAround(line).some(
        (cell) => isEvidentTime(tidyCell(cell)) || looksLikeNumber(tidyCell(cell)),
      ),
  );
  const others = Math.max(
    stamped.length - inText.length,
    rows.filter((line) => !/^\s/.test(line)).length,
  );
  return inText.length > others ? finder : null;
}

/** AWS's application load balancers and HAProxy log a request at its end, and then say when it came. */
const ARRIVAL_IS_SECOND = [
  /^(?:https?|h2|grpcs|wss?|tls \S+) \d{4}-\d\d-\d\dT/,
  / \[\d\d\/[A-Z][a-z]{2}\/\d{4}:\d\d:\d\d:\d\d[. ]/,
];

/** The most common of some values. */
function commonest<T>(values: readonly T[]): T | undefined {
  const times = (value: T): number => values.filter((other) => other === value).length;
  return [...new Set(values)].sort((a, b) => times(b) - times(a))[0];
}

/** Which of a line's timestamps is read, from 1. */
function chosenStamp(intake: Intake, lines: readonly string[], finder: RegExp): number {
  const { column } = intake.trace;
  if (column) return Number(column[0]);
  const stamped = lines
    .map((line) => ({ line, stamps: stampsIn(line, finder, 2) }))
    .filter(({ stamps }) => stamps.length > 0);
  const twice = stamped.filter(
    ({ stamps }) => stamps.length === 2 && stamps[0].text !== stamps[1].text,
  );
  const known = twice.filter(({ line, stamps }) =>
    ARRIVAL_IS_SECOND.some((kind, at) =>
      kind.test(at === 0 ? line : line.slice(stamps[1].at - 2, stamps[1].at + 22)),
    ),
  );
  if (2 * known.length > stamped.length) return 2;
  if (known.length > 0 || 4 * twice.length > stamped.length) {
    const [first, second] = (known[0] ?? twice[0]).stamps.map(({ text }) => show(text));
    intake.warnOnce(
      'stamps',
      ` has two timestamps in a line, such as ${first} and ${second}, and the first is read. Say which is the arrival, with column: 1 or column: 2.`,
    );
  }
  return 1;
}

/** Whether nothing but marks and colour codes stands before a stamp. */
function opensLine(line: string, { at }: Stamp): boolean {
  return at === 0 || (at < 12 && /^(?:[[("']|\W\[[\d;]*m)+$/.test(line.slice(0, at)));
}

/** Lines of little more than a time and a number may be a table of counts. */
function warnOfCounts(
  intake: Intake,
  found: readonly { line: string; stamp: Stamp }[],
  line: number,
): void {
  const isShort = ({ line, stamp }: (typeof found)[number]): boolean =>
    cellsOf(line.replace(stamp.text, ''), BLANKS).length <= 3;
  if (found.length === 0 || !found.every(isShort)) return;
  const sample = { names: null, rows: found.map(({ line }) => cellsOf(line, BLANKS)), line };
  const times = found.map(({ stamp }) => evidentTime(stamp.text));
  for (const warning of doubtsOn({ ...intake.trace, column: [1] }, sample, [], times))
    intake.warnOnce(warning, ` ${warning}`);
}

/** Lines that were left out though they hold a timestamp, and those that were read. */
interface Tally {
  unlike: number;
  firstUnlike: number;
  read: number;
}

function timeCell(
  intake: Intake,
  sample: readonly Placed<string>[],
  finder: RegExp,
  tally: Tally,
): TimeCell<string> {
  const lines = sample.map(({ text }) => text);
  const nth = chosenStamp(intake, lines, finder);
  const found = lines.flatMap((line) => {
    const stamps = stampsIn(line, finder, nth);
    return stamps.length === nth ? [{ line, first: stamps[0], stamp: stamps[nth - 1] }] : [];
  });
  if (found.length === 0 && nth > 1) {
    intake.fail(
      sample[0].line,
      `no line from here on has ${nth} timestamps. In a text log, column counts a line's timestamps, from 1. To count its words, add delimiter: space.`,
    );
  }
  // A date in a stack trace or a message is no request: it has another form, or another place.
  const form = commonest(found.map(({ stamp }) => stamp.form));
  const opens = commonest(found.map(({ line, first }) => opensLine(line, first)));
  warnOfCounts(intake, found, sample[0].line);
  const indented = commonest(found.map(({ line }) => /^\s/.test(line)));
  return {
    name: '',
    label: nth === 1 ? "each line's first timestamp" : `each line's timestamp ${nth}`,
    cellOf(text, line) {
      const stamps = stampsIn(text, finder, nth);
      const stamp = stamps[nth - 1];
      if (!stamp) return WITHOUT_TIME;
      const isPlaced = opens
        ? opensLine(text, stamps[0])
        : indented || (text[0] !== ' ' && text[0] !== '\t');
      if (isPlaced && stamp.form === (form ?? stamp.form)) {
        tally.read++;
        return stamp.text;
      }
      if (tally.unlike++ === 0) tally.firstUnlike = line;
      return WITHOUT_TIME;
    },
  };
}

export async function readTextLog(log: LogText, intake: Intake, finder: RegExp): Promise<void> {
  const tally = { unlike: 0, firstUnlike: 0, read: 0 };
  const wordsOf = (text: string): string[] => cellsOf(text, BLANKS);
  const format: Format<string> = {
    column(column, sample) {
      const rows = sample.map(({ text }) => wordsOf(text));
      const at = placeOf(column, { names: null, rows, line: sample[0].line }, log.file);
      return (text) => wordsOf(text)[at];
    },
    time: (sample) => timeCell(intake, sample, finder, tally),
  };
  const rows = selection(intake, format);
  await forEachLine(log, (text, line) => isComment(text) || rows.add(text, text, line));
  rows.end();
  if (4 * tally.unlike > tally.read) {
    intake.warnOnce(
      'unlike',
      ` has timestamps of another form or place than most in ${count(tally.unlike)} of its lines, first in line ${tally.firstUnlike}, and these are left out. To choose the lines of requests, add contains.`,
    );
  }
}
