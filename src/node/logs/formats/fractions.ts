// A comma after the seconds may start their fraction, as Python and log4j write it, or a column.

/** A clock's seconds, and the digits after its comma. */
export const COMMA_AFTER_SECONDS = /(?<=\d:\d\d:\d\d),(\d{1,9})(?![\w.]|[-/]\d)/;

const STATUS = /^(10[01]|20[0-6]|30[0-478]|4(0\d|1[0-8]|2[2-9]|44|99)|50[0-4])$/;

/** The digits after such a comma in each line that has one, if they all could be fractions. */
export function possibleFractions(lines: readonly string[]): string[] {
  const timed = lines.filter((line) => /\d:\d\d:\d\d/.test(line));
  const found = timed.flatMap((line) => COMMA_AFTER_SECONDS.exec(line)?.[1] ?? []);
  const isAlike = found.every(({ length }) => length >= 3 && length === found[0].length);
  const areStatuses = found.length > 2 && found.every((digits) => STATUS.test(digits));
  return 2 * found.length > timed.length && isAlike && !areStatuses ? found : [];
}
