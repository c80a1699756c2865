// Colours and indentation for the four languages. The keywords come from their grammars' queries.
import {
  HighlightStyle,
  StreamLanguage,
  syntaxHighlighting,
  type StringStream,
} from '@codemirror/language';
import { tags } from '@lezer/highlight';
import type { Language } from './script';

/** What would close each bracket, string and comment that is open, the innermost last. */
type Closers = string[];

const builtInType = /^(u?int(8|16|32|64)?|byte|word|float|double|real|integer|bool(ean)?|string)$/;
const brackets: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

function inString(stream: StringStream, open: Closers, quote: string, language: Language): string {
  if (language === 'tangor' && stream.match('${')) {
    open.push('}');
    return 'punctuation';
  }
  if (stream.match(quote)) open.pop();
  else stream.match(/^(\\.?|[^\\"$]+|.)/s);
  return 'string';
}

/** Passes over a comment or a raw string, or what this line has of it. */
function skipTo(stream: StringStream, open: Closers, end: string): void {
  if (stream.skipTo(end) && stream.match(end)) open.pop();
  else stream.skipToEnd();
}

function word(stream: StringStream, keywords: Set<string>): string {
  const text = stream.current();
  if (keywords.has(text)) return 'keyword';
  if (/^(true|false|null)$/.test(text)) return 'atom';
  if (builtInType.test(text) || /^[A-Z]\w*[a-z]/.test(text)) return 'typeName';
  return stream.peek() === '(' ? 'variableName.function' : 'variableName';
}

function token(
  stream: StringStream,
  open: Closers,
  language: Language,
  keywords: Set<string>,
): string | null {
  if (language === 'tangor' && stream.sol() && open.at(-1) === '"') open.pop();
  const closer = open.at(-1);
  if (closer === '"' || closer === '"""') return inString(stream, open, closer, language);
  if (closer === '*/') return (skipTo(stream, open, '*/'), 'comment');
  if (closer === 'r"""') return (skipTo(stream, open, '"""'), 'string');
  if (stream.eatSpace()) return null;
  if (stream.match(/^(\/\/|#!).*/)) return 'comment';
  if (stream.match('/*')) return (open.push('*/'), 'comment');
  if (stream.match(/^(r"""|"""|")/)) return (open.push(stream.current()), 'string');
  if (stream.match(/^(r"[^"]*"|'(\\.[^']*|[^'\\]+)')/)) return 'string';
  if (stream.match(language === 'shark' ? /^[$%]?\d\w*|^\$\w+/ : /^\d\w*(\.\d\w*)?/))
    return 'number';
  if (stream.match(/^[A-Za-z_]\w*/)) return word(stream, keywords);
  const symbol = stream.next() ?? '';
  const match = brackets[symbol];
  if (match) open.push(match);
  else if (symbol === closer) open.pop();
  return 'punctuation';
}

export function scriptLanguage(language: Language, words: string[]): StreamLanguage<Closers> {
  const keywords = new Set(words);
  return StreamLanguage.define<Closers>({
    name: language,
    startState: () => [],
    copyState: (open) => [...open],
    token: (stream, open) => token(stream, open, language, keywords),
    // sharkC64 has no braces, so there a line is indented like the one above.
    indent(open, rest, { unit }) {
      if (language === 'shark' || !/^[)\]}]?$/.test(open.at(-1) ?? '')) return null;
      return Math.max(open.length - Number(/^[)\]}]/.test(rest)), 0) * unit;
    },
    languageData: {
      commentTokens: { line: '//' },
      indentOnInput: /^\s*[)\]}]$/,
      closeBrackets: { brackets: ['(', '[', '{', '"'] },
    },
  });
}

export const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: 'is-keyword' },
    { tag: tags.string, class: 'is-string' },
    { tag: [tags.number, tags.atom], class: 'is-number' },
    { tag: tags.comment, class: 'is-comment' },
    { tag: tags.typeName, class: 'is-type' },
    { tag: tags.meta, class: 'is-directive' },
    {
      tag: [tags.function(tags.variableName), tags.definition(tags.variableName)],
      class: 'is-function',
    },
  ]),
);
