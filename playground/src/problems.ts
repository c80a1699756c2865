// Errors and warnings, in the editor and in the list below it.
import { setDiagnostics, type Action, type Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { button, element } from './dom';

// These follow the JSON that docs/warnings.md describes.
interface Point {
  line: number;
  column: number;
}

interface Place {
  file: string | null;
  range: { start: Point; end: Point } | null;
}

type Edit = Place & { text: string };

export interface Problem extends Place {
  severity: 'error' | 'warning';
  code: string;
  message: string;
  hints: string[];
  notes: (Place & { message: string })[];
  fixes: { edits: Edit[] }[];
}

const mostShown = 20;

/** The translator counts characters, and skips a byte-order mark. The editor counts UTF-16 units. */
function offsetOf(doc: Text, point: Point): number {
  const line = doc.line(Math.min(point.line, doc.lines));
  const mark = Number(point.line === 1 && line.text.startsWith('\uFEFF'));
  const before = Array.from(line.text).slice(0, point.column - 1 + mark);
  return line.from + before.join('').length;
}

function spanOf(doc: Text, place?: Place): { from: number; to: number } {
  if (!place?.range) return { from: 0, to: 0 };
  return { from: offsetOf(doc, place.range.start), to: offsetOf(doc, place.range.end) };
}

function quote(text: string): string {
  const line = text.trim().replace(/\s+/g, ' ');
  if (!line) return 'white space';
  return `“${line.length > 30 ? `${line.slice(0, 29)}…` : line}”`;
}

function fixOf(doc: Text, edits: Edit[]): Action {
  const changes = edits.map((edit) => ({ ...spanOf(doc, edit), insert: edit.text }));
  const steps = changes.map(({ from, to, insert }) => {
    if (!insert) return `remove ${quote(doc.sliceString(from, to))}`;
    return `${from === to ? 'insert' : 'write'} ${quote(insert)}`;
  });
  return {
    name: `Fix: ${steps.join(', ')}`,
    apply(view) {
      // The places hold only for the text that was translated.
      if (view.state.doc.eq(doc)) view.dispatch({ changes, userEvent: 'input.fix' });
      view.focus();
    },
  };
}

function explain(problem: Problem, file: string): HTMLElement {
  const notes = problem.notes.map(({ file: where, range, message }) =>
    range ? `${where === file ? 'line ' : `${where}:`}${range.start.line}: ${message}` : message,
  );
  const remarks = [...problem.hints.map((hint) => `hint: ${hint}`), ...notes];
  return element(
    'div',
    'explanation',
    element('div', 'message', problem.message, ' ', element('span', 'code', `[${problem.code}]`)),
    ...remarks.map((remark) => element('div', 'remark', remark)),
  );
}

function diagnosticOf(doc: Text, problem: Problem, file: string): Diagnostic {
  const isHere = (place: Place) => place.file === file;
  return {
    ...spanOf(doc, [problem, ...problem.notes].find(isHere)),
    severity: problem.severity,
    message: problem.message,
    renderMessage: () => explain(problem, file),
    actions: problem.fixes
      .filter((fix) => fix.edits.every(isHere))
      .map((fix) => fixOf(doc, fix.edits)),
  };
}

function itemOf(
  view: EditorView,
  { from, to, severity, renderMessage, actions }: Diagnostic,
): HTMLElement {
  const place = button('place', `Line ${view.state.doc.lineAt(from).number}: ${severity}`, () => {
    view.dispatch({
      selection: { anchor: Math.min(from, view.state.doc.length) },
      scrollIntoView: true,
    });
    view.focus();
  });
  const fixes = (actions ?? []).map((fix) =>
    button('fix', fix.name, () => fix.apply(view, from, to)),
  );
  return element('li', severity, place, renderMessage?.(view) ?? '', ...fixes);
}

/** The problems must be those of the text that the editor holds. */
export function showProblems(
  view: EditorView,
  list: HTMLElement,
  problems: Problem[],
  file: string,
): void {
  const height = list.offsetHeight;
  const errorsFirst = problems.toSorted((a, b) => a.severity.localeCompare(b.severity));
  const shown = errorsFirst
    .slice(0, mostShown)
    .map((one) => diagnosticOf(view.state.doc, one, file));
  view.dispatch(setDiagnostics(view.state, shown));
  list.replaceChildren(...shown.map((diagnostic) => itemOf(view, diagnostic)));
  if (problems.length > mostShown)
    list.append(element('li', '', `and ${problems.length - mostShown} more`));
  // The list takes its room from the editor, and must not hide the line that is being typed.
  if (view.hasFocus && list.offsetHeight > height) view.dispatch({ scrollIntoView: true });
}
