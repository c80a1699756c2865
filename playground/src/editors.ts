// The two editors, and the lines that are lit in them.
import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput, indentUnit, StreamLanguage } from '@codemirror/language';
import { c } from '@codemirror/legacy-modes/mode/clike';
import { lintGutter, lintKeymap } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, StateEffect, StateField, type Extension } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import { colours } from './highlighting';

const lightLines = StateEffect.define<number[]>();
const lit = Decoration.line({ class: 'lit' });

const litLines = StateField.define({
  create: () => Decoration.none,
  update(lines, { effects, changes, newDoc }) {
    const wanted = effects.findLast((effect) => effect.is(lightLines));
    if (!wanted?.is(lightLines)) return lines.map(changes);
    return Decoration.set(wanted.value.map((number) => lit.range(newDoc.line(number).from)));
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The numbers count from 1, and ascend. */
export function light(view: EditorView, lines: number[]): void {
  view.dispatch({ effects: lightLines.of(lines) });
}

/** Scrolls to the first of the lines, unless one of them is in sight. */
export function reveal(view: EditorView, lines: number[]): void {
  const { scrollTop, clientHeight } = view.scrollDOM;
  const starts = lines.map((number) => view.state.doc.line(number).from);
  const isInSight = (start: number) => {
    const { top, bottom } = view.lineBlockAt(start);
    return top >= scrollTop && bottom + view.defaultLineHeight <= scrollTop + clientHeight;
  };
  if (starts[0] !== undefined && !starts.some(isInSight))
    view.dispatch({
      effects: EditorView.scrollIntoView(starts[0], {
        y: 'start',
        yMargin: 3 * view.defaultLineHeight,
      }),
    });
}

/** Reports the line that the cursor moves to, and the one that the mouse rests on, or null once it leaves. */
export function pointing(
  onCursor: (line: number) => void,
  onMouse: (line: number | null) => void,
): Extension {
  let timer = 0;
  const later = (line: number | null) => {
    clearTimeout(timer);
    timer = window.setTimeout(() => onMouse(line), 80);
  };
  return [
    EditorView.updateListener.of(({ selectionSet, state }) => {
      if (!selectionSet) return;
      clearTimeout(timer);
      onCursor(state.doc.lineAt(state.selection.main.head).number);
    }),
    EditorView.domEventObservers({
      mousemove(event, view) {
        const block = view.lineBlockAtHeight(event.clientY - view.documentTop);
        later(view.state.doc.lineAt(block.from).number);
      },
      mouseleave: () => later(null),
    }),
  ];
}

function editor(parent: HTMLElement, label: string, extensions: Extension): EditorView {
  const common = [
    lineNumbers(),
    highlightSpecialChars(),
    colours,
    litLines,
    keymap.of([...defaultKeymap, ...searchKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': label }),
  ];
  return new EditorView({ parent, extensions: [extensions, common] });
}

// Tab is left to move the focus, so that the keyboard is never trapped.
export function scriptEditor(parent: HTMLElement, extensions: Extension): EditorView {
  return editor(parent, 'Script', [
    extensions,
    history(),
    EditorView.lineWrapping,
    lintGutter(),
    bracketMatching(),
    closeBrackets(),
    indentOnInput(),
    indentUnit.of('    '),
    keymap.of([...closeBracketsKeymap, ...historyKeymap, ...lintKeymap]),
  ]);
}

export function cViewer(parent: HTMLElement, extensions: Extension): EditorView {
  return editor(parent, 'C', [
    extensions,
    StreamLanguage.define(c),
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ inputmode: 'none' }),
  ]);
}
