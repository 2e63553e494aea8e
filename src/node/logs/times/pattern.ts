// Times in a Unicode date pattern. Luxon reads them, but its letters differ a little from Unicode's,
// and it keeps only milliseconds, so the letters are translated and the fraction is read here.
import { refuse } from '../../../model/checks.js';
import { show } from '../../../model/errors.js';
import { UNITS } from '../../duration.js';
import { checkLength, type ReadTime } from './cell.js';
import { ANY_YEAR, checkYear } from './dates.js';
import { BadTime, type Origin } from './reading.js';

export interface Pattern {
  readonly read: ReadTime;
  /** Finds such times within a line. */
  readonly finder: RegExp;
  /** Whether a cell has the shape of such a time. */
  fits(cell: string): boolean;
}

const OFFSET = '(?:Z|[+-]\\d\\d(?::?\\d\\d)?)';
const OPTIONS = { locale: 'en-US', zone: 'utc' };

/** For each run of letters: its field, and Luxon's letters where they are others. */
const LETTERS: readonly (readonly [RegExp, string, string?])[] = [
  [/^(yy|uu)$/, 'year', 'yy'],
  [/^(y|yyyy|u|uuuu)$/, 'year', 'yyyy'],
  [/^(M{1,4}|L{1,4})$/, 'month'],
  [/^dd?$/, 'day'],
  [/^DDD$/, 'ordinal', 'ooo'],
  [/^E{1,3}$/, 'weekday', 'EEE'],
  [/^EEEE$/, 'weekday'],
  [/^(HH?|hh?)$/, 'hour'],
  [/^a$/, 'half'],
  [/^mm?$/, 'minute'],
  [/^ss?$/, 'second'],
  [/^S{1,9}$/, 'fraction'],
  [/^(X{1,3}|x{1,3}|Z{1,5})$/, 'offset'],
];

interface Token {
  readonly text: string;
  /** Null for literal text. */
  readonly field: string | null;
}

function tokensOf(format: string, path: string): Token[] {
  const wrong = (problem: string): never =>
    refuse(
      path,
      `${show(format)} ${problem}. Write a Unicode pattern such as "yyyy-MM-dd HH:mm:ss.SSS", with other letters in single quotes.`,
    );
  if (format.length > 100 || /%[a-z]/i.test(format)) wrong('is not a Unicode date pattern');
  const runs = format.trim().match(/'(?:[^']|'')+'|''|([a-zA-Z])\1*|[^]/g) ?? [];
  const tokens = runs.map((run): Token => {
    if (run === "'") wrong('has a quote that is not closed');
    if (run === 'T' || !/^[a-z]/i.test(run)) {
      return { text: run.replace(/^'(.+)'$/, '$1').replaceAll("''", "'"), field: null };
    }
    const [, field, text = run] =
      LETTERS.find(([letters]) => letters.test(run)) ?? wrong(`has ${run}, which is not read`);
    return { text, field };
  });
  const fields = tokens.flatMap(({ field }) => field ?? []);
  const has = (field: string): boolean => fields.includes(field);
  const twice = fields.find((field, at) => fields.indexOf(field) < at);
  if (twice) wrong(`has the ${twice} twice: MM is the month, and mm the minute`);
  if (tokens.some(({ text, field }) => field === 'hour' && text[0] === 'h') !== has('half')) {
    wrong('needs HH for 24 hours, or hh with a for AM and PM');
  }
  const dated = has('ordinal') ? has('year') : has('month') && has('day');
  if (dated ? false : !has('hour') || ['year', 'month', 'day', 'ordinal'].some(has)) {
    wrong('has neither a whole date nor a time of day alone');
  }
  const clock = ['hour', 'minute', 'second', 'fraction'];
  if (clock.some((field, at) => at > 0 && has(field) && !has(clock[at - 1]))) {
    wrong('skips a part of the time of day: mm is the minute, ss the second, and S its fraction');
  }
  return tokens;
}

function offsetMinutes(text: string): number {
  const digits = text.replace(/\D/g, '').padEnd(4, '0');
  return (text[0] === '-' ? -1 : 1) * (60 * +digits.slice(0, 2) + +digits.slice(2));
}

export async function patternOf(format: string, path: string): Promise<Pattern> {
  const tokens = tokensOf(format, path);
  const { DateTime } = await import('luxon');
  const sourceOf = ({ text, field }: Token, at: number): string => {
    if (!field) return text.replace(/[^\w\s]/g, '\\$&').replace(/ +/g, ' +');
    if (field === 'offset') return `(${OFFSET})`;
    // Programs drop a fraction's last zeros, so it has a fixed length only before another field.
    if (field === 'fraction') {
      const fixed = tokens[at + 1]?.field && tokens[at + 1].field !== 'offset';
      return fixed ? `(\\d{${text.length}})` : '(\\d{1,9})';
    }
    const source = DateTime.fromFormatExplain('', text, OPTIONS).regex?.source ?? '';
    return `(${source.slice(1, -1).replace(/\((?!\?)/g, '(?:')})`;
  };
  // A run of spaces is one token, or the expression would try every way to share them out.
  const source = tokens
    .map(sourceOf)
    .join('')
    .replace(/( \+)+/g, ' +');
  const whole = new RegExp(`^${source}$`, 'i');
  const fields = tokens.filter(({ field }) => field);
  const placeOf = (name: string): number => fields.findIndex(({ field }) => field === name);
  const [fraction, offset] = [placeOf('fraction'), placeOf('offset')];
  const ofLuxon = (_: unknown, at: number): boolean => at !== fraction && at !== offset;
  const dated = placeOf('day') >= 0 || placeOf('ordinal') >= 0;
  const zoned =
    offset >= 0 || tokens.some(({ text, field }) => !field && /^ ?(Z|UTC|GMT)$/.test(text));
  const origin: Origin = !dated
    ? 'midnight'
    : placeOf('year') < 0
      ? 'yearless'
      : zoned
        ? 'utc'
        : 'local';
  const [lead, leadPattern] =
    origin === 'midnight'
      ? ['1970|1|1|', 'yyyy|M|d|']
      : origin === 'yearless'
        ? [`${ANY_YEAR}|`, 'yyyy|']
        : ['', ''];
  // Without its year, a date's weekday cannot be checked.
  const kept = (item: unknown, at: number): boolean =>
    ofLuxon(item, at) && !(lead && fields[at].field === 'weekday');
  const letters = fields.filter(kept).map(({ text }) => text);
  const parser = DateTime.buildFormatParser(leadPattern + letters.join('|'), OPTIONS);

  let [lastText, lastTime] = ['', NaN];
  const read: ReadTime = (cell, reading) => {
    checkLength(cell);
    const parts = whole.exec(cell)?.slice(1);
    const text = parts && lead + parts.filter(kept).join('|');
    if (text && text !== lastText) {
      const date = DateTime.fromFormatParser(text, parser, OPTIONS);
      if (date.isValid) checkYear(date.year);
      [lastText, lastTime] = [text, date.toMillis() * UNITS.ms];
    }
    if (!parts || Number.isNaN(lastTime)) {
      throw new BadTime(
        `is not a time in the format ${show(format)}. Correct the one or the other.`,
      );
    }
    reading.origin = origin;
    reading.form = format;
    const microseconds = fraction < 0 ? 0 : +parts[fraction].padEnd(6, '0').slice(0, 6);
    return lastTime + microseconds - (offset < 0 ? 0 : offsetMinutes(parts[offset]) * UNITS.min);
  };
  return {
    read,
    fits: (cell) => whole.test(cell),
    finder: new RegExp(`(?<!\\d)${source}(?!\\d)`, 'gi'),
  };
}
