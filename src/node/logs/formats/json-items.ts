// The items of a list in a JSON document, one at a time, so that the whole is never held.
import { count } from '../../../model/errors.js';
import { FileError } from '../../files/file-error.js';
import { FILE_LIMITS } from '../../files/limits.js';
import { rowTooLong, type LogText } from '../lines.js';

/** Longer strings, such as the bodies in a HAR file, hold no time and are emptied. */
const LONGEST_STRING = 20_000;
const DEEPEST = 200;

/** The list of the top level; the top level's own values; or the lists under this key. */
export type ListPlace =
  { readonly at: 'list' | 'top' } | { readonly at: 'key'; readonly key: string };

/** Gives the number of objects in the document's other lists. */
export async function forEachItem(
  { file, pieces }: LogText,
  place: ListPlace,
  visit: (text: string, line: number) => void,
): Promise<number> {
  /** The open brackets, and the depth of the list whose items are read. */
  const open: string[] = [];
  let listDepth = place.at === 'top' ? 0 : -1;
  let [line, items, others, documents] = [1, 0, 0, 0];
  let [item, itemLine] = ['', 0];
  let [inString, escaped, string] = [false, false, ''];
  const fault = (problem: string, at = line): FileError => new FileError(file, at, problem);
  const broken = (): FileError => fault('this is not valid JSON. Check its brackets and quotes.');

  const keep = (text: string): void => {
    if (listDepth < 0 || (item === '' && text.trim() === '')) return;
    if (item === '') itemLine = line;
    item += text;
    if (item.length > FILE_LIMITS.logRow) throw rowTooLong(file, itemLine);
  };
  const emit = (): void => {
    if (item === '') return;
    if (++items > FILE_LIMITS.logLines) {
      throw fault(`it has more than ${count(FILE_LIMITS.logLines)} items. Give a part of it.`);
    }
    visit(item, itemLine);
    item = '';
  };
  const onOpen = (mark: string): void => {
    if (
      open.length === 0 &&
      documents++ > 0 &&
      place.at === 'list' &&
      items > 0 &&
      !lastWasObject
    ) {
      throw fault('a second list starts. Give one list, or one object a line.');
    }
    const isList =
      mark === '[' &&
      (place.at === 'key' ? string === place.key && open.at(-1) === '{' : open.length === 0);
    if (listDepth < 0 && mark === '{' && open.at(-1) === '[') others++;
    if (open.length === listDepth) lastWasObject = mark === '{';
    keep(mark);
    if (open.push(mark) > DEEPEST)
      throw fault(`values are nested more than ${DEEPEST} deep. Check the brackets.`);
    if (listDepth < 0 && isList) listDepth = open.length;
  };
  const onClose = (mark: string): void => {
    if (open.pop() !== (mark === '}' ? '{' : '[')) throw broken();
    if (open.length >= listDepth) keep(mark);
    if (open.length < listDepth || (listDepth === 0 && open.length === 0)) emit();
    if (open.length < listDepth) listDepth = -1;
  };
  let lastWasObject = false;

  const [marks, quotes] = [/["{}[\],\n]/g, /["\\\n]/g];
  for await (const piece of pieces) {
    for (let from = 0; from < piece.length;) {
      const next = inString ? quotes : marks;
      next.lastIndex = from + Number(escaped);
      const at = next.test(piece) ? next.lastIndex - 1 : piece.length;
      const [text, mark] = [piece.slice(from, at), piece.charAt(at)];
      from = at + 1;
      if (inString) {
        if (mark === '\n') throw broken();
        escaped = mark === '\\';
        if (string.length <= LONGEST_STRING) string += escaped ? text + mark : text;
        inString = mark !== '"';
        if (!inString) keep(string.length > LONGEST_STRING ? '""' : `"${string}"`);
        continue;
      }
      if (open.length === 0 && listDepth < 0 && /^\s*[^\s#/`]/.test(text)) throw broken();
      keep(text);
      if (mark === '"') [inString, string] = [true, ''];
      else if (mark === '\n') line++;
      else if (mark === ',' && open.length === listDepth) emit();
      else if (mark === ',') keep(mark);
      else if (mark === '{' || mark === '[') onOpen(mark);
      else if (mark !== '') onClose(mark);
    }
  }
  if (open.length > 0 || inString)
    throw fault('the JSON ends early. Copy or export the file again.');
  emit();
  return others;
}
