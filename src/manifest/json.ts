// JSON, with comments and trailing commas.
import { type Node, type ParseError, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { checkBounds, type Span, SyntaxProblems, type TextProblem, type Tree, textError } from './tree.js';

const spanOf = ({ offset, length }: Node | ParseError): Span => ({ start: offset, end: offset + length });

/** "Games\Urban.rom" is no valid JSON, but its meaning is plain. */
const isBadEscape = ({ error }: ParseError): boolean =>
  /^Invalid(EscapeCharacter|Unicode)$/.test(printParseErrorCode(error));

function syntaxProblem(error: ParseError): TextProblem {
  const words = printParseErrorCode(error.error)
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase();
  return textError(
    'syntax',
    `this is not valid JSON: ${words}`,
    'check the commas, brackets and straight double quotes',
    spanOf(error),
  );
}

/** A pass that keeps nothing, so that a limit stops it before it has used much memory. */
function checkSize(text: string): void {
  let [depth, values] = [0, 0];
  const count = (start: number): void => checkBounds(depth, ++values, { start, end: start + 1 });
  const enter = (start: number): void => {
    depth++;
    count(start);
  };
  const leave = (): number => depth--;
  visit(text, {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onLiteralValue: (_value, start) => count(start),
    onError: (_code, start) => count(start),
  });
}

export function parseJson(text: string): Tree {
  checkSize(text);
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const fatal = errors.find((error) => !isBadEscape(error));
  if (fatal) throw new SyntaxProblems([syntaxProblem(fatal)]);
  const badEscapes = new Set(errors.map(({ offset }) => offset));

  const toTree = (node: Node): Tree => {
    const { type, children = [] } = node;
    const span = spanOf(node);
    if (type === 'null') return { kind: 'empty', span };
    if (type === 'array') return { kind: 'list', items: children.map(toTree), span };
    if (type === 'object') {
      const pairs = children.map((property) => property.children ?? []);
      return {
        kind: 'map',
        fields: pairs.map(([key, value]) => ({ key: key.value, keySpan: spanOf(key), value: toTree(value) })),
        span,
      };
    }
    const source = text.slice(span.start, span.end);
    if (type !== 'string') return { kind: 'scalar', text: /e/i.test(source) ? String(node.value) : source, span };
    const literal = source.slice(1, -1);
    return { kind: 'scalar', text: badEscapes.has(span.start) ? literal : node.value.normalize('NFC'), literal, span };
  };
  return root ? toTree(root) : { kind: 'empty' };
}
