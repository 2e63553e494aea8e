// The quick way through an ordinary row of a delimited log: only its time is cut out.
import { startsWithDigit } from './cells.js';

/** The cell at `place`, if the row has no quotes and just `width` cells, and that one starts with a digit. */
export function plainCell(
  text: string,
  delimiter: string,
  place: number,
  width: number,
): string | null {
  let from = 0;
  let to = text.length;
  let cells = 1;
  for (
    let at = text.indexOf(delimiter);
    at >= 0;
    at = text.indexOf(delimiter, at + delimiter.length)
  ) {
    if (cells === place) from = at + delimiter.length;
    else if (cells === place + 1) to = at;
    cells++;
  }
  if (cells !== width || place >= width || text.includes('"')) return null;
  const cell = text.slice(from, to);
  return startsWithDigit(cell) ? cell : null;
}
