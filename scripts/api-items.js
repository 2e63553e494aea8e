// One export as Markdown: its signatures, or its fields, with their doc comments.
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true });

/** Declared text on one line. Every field is read-only, which the page says once. */
function tidy(text) {
  return text
    .replace(/\s+/g, ' ')
    .replace(/^(export )?(declare )?(function |const )?/, '')
    .replace(/(^|[{;] )readonly (?=[\w$]+(\??:| =))/g, '$1')
    .replace(/\[ /g, '[')
    .replace(/ \]/g, ']')
    .replace(/\{ \w+(, \w+)* \}(?=\??:)/g, 'options')
    .replace(/import\([^)]*\)\./g, '')
    .replace(/;( }|$)/g, '$1')
    .replaceAll('"', "'");
}

const textOf = (node) =>
  tidy(printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));
const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);

/** The prose of a doc comment. Examples stay in the source: the guides have ones that are run. */
function prose(comment = '') {
  return comment
    .replace(/```[^]*?```/g, '')
    .replace(/\{@link ([^}\s]+)\s*\}/g, '`$1`')
    .trim();
}

function commentOn(node) {
  return prose(ts.getTextOfJSDocComment(node.jsDoc?.at(-1)?.comment));
}

const bullet = (text, comment) =>
  `- ${code(text)}${comment && `: ${comment.replace(/\s+/g, ' ')}`}`;

/** A field as it was written or, where it is mapped from another type, as the compiler sees it. */
function fieldOf(field, checker) {
  const comment = prose(ts.displayPartsToString(field.getDocumentationComment(checker)));
  if (field.declarations && !(ts.getCheckFlags(field) & ts.CheckFlags.Mapped)) {
    return field.declarations.map((node) => bullet(textOf(node), comment)).join('\n');
  }
  const optional = field.flags & ts.SymbolFlags.Optional;
  const type = checker.typeToString(
    checker.getTypeOfSymbol(field),
    undefined,
    ts.TypeFormatFlags.NoTruncation,
  );
  const shown = optional ? `?: ${type.replace(/ \| undefined$/, '')}` : `: ${type}`;
  return bullet(tidy(field.name + shown), comment);
}

/** The fields of a type, but for those that it has from a type with an entry of its own. */
function fieldsOf(symbol, checker, exported) {
  const isListedElsewhere = ({ parent }) =>
    parent.symbol !== symbol &&
    (exported.has(parent.symbol) || parent.getSourceFile().fileName.includes('/node_modules/'));
  const isPrivate = (node) =>
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private ||
    ts.isPrivateIdentifier(node.name);
  return checker
    .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
    .filter(
      ({ declarations: [node] = [] }) => !node || !(isListedElsewhere(node) || isPrivate(node)),
    )
    .map((field) => fieldOf(field, checker));
}

/** Whether an alias is computed from other types, so that its text does not show its fields. */
function hidesFields(node, checker) {
  if (!ts.isMappedTypeNode(node.type) && !ts.isTypeReferenceNode(node.type)) return false;
  const type = checker.getTypeAtLocation(node);
  return type.flags & ts.TypeFlags.Object && !checker.isArrayLikeType(type);
}

function bodyOf(symbol, checker, exported) {
  const [node] = symbol.declarations;
  if (ts.isFunctionDeclaration(node)) {
    // A signature may stand twice: first for calls, and last for `Parameters` and `ReturnType`.
    return [...new Set(symbol.declarations.flatMap((one) => [code(textOf(one)), commentOn(one)]))];
  }
  if (ts.isVariableDeclaration(node)) return [code(textOf(node)), commentOn(node.parent.parent)];
  if (ts.isTypeAliasDeclaration(node)) {
    const fields = hidesFields(node, checker) ? fieldsOf(symbol, checker, exported) : [];
    return [code(textOf(node)), commentOn(node), fields.join('\n')];
  }
  const bare = ts.isClassDeclaration(node)
    ? ts.factory.updateClassDeclaration(
        node,
        [],
        node.name,
        node.typeParameters,
        node.heritageClauses,
        [],
      )
    : ts.factory.updateInterfaceDeclaration(
        node,
        [],
        node.name,
        node.typeParameters,
        node.heritageClauses,
        [],
      );
  const head = tidy(printer.printNode(ts.EmitHint.Unspecified, bare, node.getSourceFile())).replace(
    / \{ \}$/,
    '',
  );
  const unnamed = node.members.filter((member) => !member.name);
  const members = [
    ...unnamed.map((member) => bullet(textOf(member), commentOn(member))),
    ...fieldsOf(symbol, checker, exported),
  ];
  return [
    node.typeParameters || node.heritageClauses ? code(head) : '',
    commentOn(node),
    members.join('\n'),
  ];
}

/** `exported` holds the symbols that have an entry on the page. */
export function itemOf({ name, symbol }, checker, exported) {
  return [`### ${name}`, ...bodyOf(symbol, checker, exported)].filter(Boolean).join('\n\n');
}
