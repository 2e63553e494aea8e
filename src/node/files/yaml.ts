// YAML, and so JSON, as plain data, within limits and with the line of each top-level key.
import {
  Composer,
  CST,
  isAlias,
  isCollection,
  isMap,
  isPair,
  isScalar,
  Lexer,
  LineCounter,
  Parser,
  visit,
  type Document,
  type Node,
} from 'yaml';
import { count, messageOf, show } from '../../model/errors.js';
import { FILE_LIMITS } from './limits.js';

export interface Parsed {
  readonly data: unknown;
  readonly lines: ReadonlyMap<string, number>;
}

/** Makes the error for a fault in the text. */
export type Fault = (line: number | null, problem: string) => Error;

/** The marks that stand between two values, or before one. */
const SEPARATORS = new Set(['comma', 'seq-item-ind', 'map-value-ind']);

/** Room for the other keys beside one list as long as the limit. */
const OTHER_VALUES = 100;

/** Counts values before they are built. What is quick to parse passes, however it is written. */
function valueCounter(): (lexeme: string) => boolean {
  const limit = FILE_LIMITS.scenarioValues + OTHER_VALUES;
  const marks = new Map<string, number>();
  let [lexemes, values] = [0, 0];
  return (lexeme) => {
    const type = CST.tokenType(lexeme) ?? '';
    if (SEPARATORS.has(type)) {
      marks.set(type, (marks.get(type) ?? 0) + 1);
      values = Math.max(values, marks.get(type) ?? 0);
    }
    // With its indent, marks and comment, a value takes up to a dozen lexemes.
    return ++lexemes > (values > limit ? 4 * FILE_LIMITS.scenarioValues : 12 * limit);
  };
}

function tokensOf(text: string, lines: LineCounter, fault: Fault): CST.Token[] {
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  lines.addNewLine(0);
  const isTooMany = valueCounter();
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (tokens.at(-1)?.type === 'error') return tokens;
    if (isTooMany(lexeme)) {
      throw fault(
        null,
        `it holds more than about ${count(FILE_LIMITS.scenarioValues)} values. Build so large a scenario in the library.`,
      );
    }
    if (parser.stack.filter((token) => 'items' in token).length > FILE_LIMITS.nesting) {
      throw fault(
        lines.linePos(parser.offset).line,
        `values are nested more than ${FILE_LIMITS.nesting} deep. Check the brackets and the indentation.`,
      );
    }
  }
  return [...tokens, ...parser.end()];
}

function isEmpty(node: unknown): boolean {
  return node === null || (isScalar(node) && node.value === null && node.source === '');
}

/** The number of values that a node stands for, with its aliases written out. */
function expandedSize(node: unknown, document: Document, known: Map<unknown, number>): number {
  const sizeOf = (inner: unknown): number => expandedSize(inner, document, known);
  if (isAlias(node)) return sizeOf(node.resolve(document));
  if (isPair(node)) return sizeOf(node.value);
  if (!isCollection(node)) return 1;
  const items: readonly unknown[] = node.items;
  const size = known.get(node) ?? items.reduce<number>((sum, item) => sum + sizeOf(item), 1);
  known.set(node, size);
  return size;
}

/** Refuses what YAML would read in silence as something else than was meant. */
function checkNodes(
  document: Document,
  text: string,
  at: (node: Node, problem: string) => Error,
): void {
  let aliases = 0;
  visit(document, {
    Alias(_, alias, parents) {
      const target = alias.resolve(document);
      if (++aliases > FILE_LIMITS.aliases || (target && parents.includes(target))) {
        throw at(
          alias,
          `an alias holds itself, or there are more than ${FILE_LIMITS.aliases}. Write the values out.`,
        );
      }
    },
    // The parser's own check for equal keys takes quadratic time.
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key, value } of map.items) {
        if (!isScalar(key)) throw at(map, 'a key is not a plain name. Write it as key: value.');
        if (seen.has(String(key.value)))
          throw at(key, `${show(key.value)} is given twice. Keep one.`);
        seen.add(String(key.value));
        if (isEmpty(value)) {
          throw at(key, `${show(key.value)} has no value. Give one, or remove the line.`);
        }
      }
    },
    Seq(_, list) {
      const empty = list.items.find(isEmpty) as Node | undefined;
      if (empty) throw at(empty, 'an item of the list has no value. Give one, or remove it.');
      const source = list.flow && list.range ? text.slice(list.range[0], list.range[1]) : '';
      if (/^\[[\d\s,.;-]*\]$/.test(source) && /\d,\d/.test(source) && /\d(, |;)/.test(source)) {
        throw at(
          list,
          `${show(source)} may hold decimal commas. Write decimal points, and a space after each comma.`,
        );
      }
    },
  });
}

export function parseYaml(source: string, fault: Fault): Parsed {
  // Word processors and web pages put these in place of spaces and quotes.
  const text = source
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/[\u201c\u201d]/g, '"')
    .replaceAll('\u200b', '')
    // Comments in JSON, and the fence around text that was copied from Markdown.
    .replace(/^[ \t]*(\/\/|```).*$/gm, '');
  const counter = new LineCounter();
  const lineOf = (node: Node): number => counter.linePos(node.range?.[0] ?? 0).line;
  const composer = new Composer({ uniqueKeys: false, merge: true, logLevel: 'silent' });
  const documents = [...composer.compose(tokensOf(text, counter, fault), true, text.length)];
  const [error] = documents.flatMap(({ errors, warnings }) => [...errors, ...warnings]);
  if (error) {
    const { line } = counter.linePos(error.pos[0]);
    throw fault(
      line,
      `this is not valid YAML or JSON: ${error.message}. Check the colons, brackets, quotes and indentation.`,
    );
  }
  const [document = documents[0], second] = documents.filter(
    ({ contents }) => contents && !(isScalar(contents) && contents.value === null),
  );
  if (second) {
    throw fault(lineOf(second.contents as Node), 'a second document starts. Keep one in a file.');
  }
  checkNodes(document, text, (node, problem) => fault(lineOf(node), problem));
  const keys: unknown[] = isMap(document.contents)
    ? document.contents.items.map(({ key }) => key)
    : [];
  const lines = new Map(keys.filter(isScalar).map((key) => [String(key.value), lineOf(key)]));
  const most = (FILE_LIMITS.aliases + 1) * FILE_LIMITS.scenarioValues;
  if (expandedSize(document.contents, document, new Map()) > most) {
    throw fault(null, `its aliases stand for more than ${count(most)} values. Use fewer.`);
  }
  try {
    // The library's own limit counts an anchor as an alias, and is met above.
    return { data: document.toJS({ maxAliasCount: -1 }), lines };
  } catch (cause) {
    throw fault(null, `its aliases cannot be expanded: ${messageOf(cause)}. Write the values out.`);
  }
}
