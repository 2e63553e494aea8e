// The timestamps within a line of text.
import { ZONE_NAMES } from '../times/dates.js';

const MONTH =
  '(?:[Jj]an|[Ff]eb|[Mm]a[ry]|[Aa]pr|[Jj]u[nl]|[Aa]ug|[Ss]ep|[Oo]ct|[Nn]ov|[Dd]ec|JAN|FEB|MA[RY]|APR|JU[NL]|AUG|SEP|OCT|NOV|DEC)[a-z]{0,6}';
const FRACTION = String.raw`(?:\.\d{1,9}|,\d{3,9}(?![\d.]|(?!Z\b)\w)|:\d{3}(?![\w.]))?`;
const OFFSET = String.raw`(?:[+-](?:0\d|1[0-4])(?::?(?:00|30|45))?| [+-](?:0\d|1[0-4]):?(?:00|30|45))(?![\w.])`;
/** In syslog, a host such as pm-01 follows the clock. */
const WORD_END = String.raw`(?![-.]?\w)`;
const ZONE = String.raw`(?:Z\b| ?(?:UTC|GMT)\b(?:${OFFSET})?|${OFFSET}| (?:${ZONE_NAMES})${WORD_END})?`;
const CLOCK = String.raw`\d\d?:\d\d:\d\d(?!\d)${FRACTION}(?: ?[AaPp][Mm]${WORD_END})?${ZONE}`;
const THEN_CLOCK = String.raw`(?:[T:_-]|,?[ \t]{1,3}(?:(?:at|-|@) )?)${CLOCK}`;

/** Where two start at the same place, the earlier in this list is taken. */
const FORMS = [
  String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?${THEN_CLOCK}`,
  String.raw`\d\d?[-/ ]${MONTH}[-/ ](?:\d{4}|\d\d)${THEN_CLOCK}`,
  String.raw`\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)${THEN_CLOCK}`,
  String.raw`${MONTH}\.? {1,2}\d\d?,? \d{4}${THEN_CLOCK}`,
  String.raw`(?:19|20)\d\d[-/ ]${MONTH}[-/ ] ?\d\d?${THEN_CLOCK}`,
  String.raw`${MONTH} {1,2}\d\d? ${CLOCK} (?:19[7-9]|20\d)\d(?![\w.-])`,
  String.raw`(?:19|20)\d{6}(?:T\d{6}${FRACTION}${ZONE}|[-T ]${CLOCK})`,
  String.raw`${MONTH} {1,2}\d\d? ${CLOCK}`,
];

// A stamp may follow a colour code, but no other letter or digit.
const START = String.raw`(?:(?<![\dA-Za-z])|(?<=\[[\d;]{1,9}m))`;

/** Each form is a group, by which stamps of one kind are known. */
export const DATED = new RegExp(`${START}(?:${FORMS.map((form) => `(${form})`).join('|')})`, 'g');

/** For logs without dates. It passes over network addresses such as 00:11:22:33:44:55. */
export const CLOCK_ALONE = new RegExp(
  String.raw`(?<![\w:])(?=\d\d:[0-5]\d:[0-5]\d(?!:\w\w:))${CLOCK}`,
  'g',
);

export interface Stamp {
  readonly text: string;
  readonly at: number;
  readonly form: number;
}

/** Whether the word that reaches up to `at` is a path or a URL. */
function isInUrl(line: string, at: number): boolean {
  for (let before = at - 1; before >= Math.max(0, at - 2000); before--) {
    if (line[before] === '/' || line[before] === '?') return true;
    if (' \t"[|'.includes(line[before])) break;
  }
  return false;
}

/** The first `most` timestamps of a line. */
export function stampsIn(line: string, finder: RegExp, most: number): Stamp[] {
  const stamps: Stamp[] = [];
  finder.lastIndex = 0;
  for (let found; stamps.length < most && (found = finder.exec(line));) {
    if (isInUrl(line, found.index)) continue;
    stamps.push({ text: found[0], at: found.index, form: found.indexOf(found[0], 1) });
  }
  return stamps;
}
