// The pane with the C, and which of its lines came from which of the script's.
import type { EditorView } from '@codemirror/view';
import { byId } from './dom';
import { cViewer, light, pointing, reveal } from './editors';

interface Listing {
  text: string;
  /** For each line, the script's line that it came from, or 0. */
  origins: number[];
}

const longestGap = 12;

/** Takes out the marks that emit/marks.h describes. */
function listingOf(marked: string): Listing {
  const lines = marked.split('\n').map((line) => line.split('\v'));
  return {
    text: lines.map(([code]) => code).join('\n'),
    origins: lines.map(([, mark]) => Number(mark ?? 0)),
  };
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export class Output {
  readonly #view: EditorView;
  readonly #script: EditorView;
  readonly #pane = byId('output', HTMLElement);
  readonly #copy = byId('copy', HTMLButtonElement);
  readonly #status = byId('status', HTMLElement);
  readonly #tabs = { c: byId('show-c', HTMLButtonElement), h: byId('show-h', HTMLButtonElement) };
  #files = { c: listingOf(''), h: listingOf('') };
  #shown: 'c' | 'h' = 'c';
  /** Whether the C is that of the script as it stands. */
  #isCurrent = false;

  constructor(script: EditorView) {
    this.#script = script;
    const onCursor = (line: number) => reveal(script, this.#pointBack(line));
    const onMouse = (line: number | null) => line && this.#pointBack(line);
    this.#view = cViewer(byId('c', HTMLElement), pointing(onCursor, onMouse));
    this.#tabs.c.addEventListener('click', () => this.#open('c'));
    this.#tabs.h.addEventListener('click', () => this.#open('h'));
  }

  /** What Copy takes. */
  get text(): string {
    return this.#files[this.#shown].text;
  }

  show(name: string, output: string): void {
    const [c = '', h = ''] = output.split('\f');
    this.#files = { c: listingOf(c), h: listingOf(h) };
    this.#isCurrent = true;
    this.#pane.classList.remove('stale');
    this.#copy.disabled = false;
    this.#tabs.c.textContent = `${name}.c`;
    this.#tabs.h.textContent = `${name}.h`;
    this.#tabs.h.hidden = !h;
    this.#open(h ? this.#shown : 'c');
  }

  /** The script has changed, and its translation is on the way. */
  outdate(): void {
    this.#isCurrent = false;
  }

  /** The last C stays, dimmed. */
  fail(why: string): void {
    this.#pane.classList.add('stale');
    this.#copy.disabled = true;
    this.#status.textContent = why;
    light(this.#view, []);
    light(this.#script, []);
  }

  /** Scrolls past the runtime, to the script's own C: the last run of it that has no long gap. */
  revealScript(): void {
    const { origins } = this.#files.c;
    let start = origins.findLastIndex(Boolean);
    for (let index = start; index >= 0 && start - index < longestGap; index--)
      if (origins[index]) start = index;
    if (start >= 0 && this.#shown === 'c') reveal(this.#view, [start + 1]);
    this.#status.textContent = 'Point at a line to see its C';
  }

  /** Lights a line of the script, and the C that it became. */
  point(line: number, scrolls: boolean): void {
    if (!this.#isCurrent || line > this.#script.state.doc.lines) return;
    const lines = this.#files[this.#shown].origins.flatMap((origin, index) =>
      origin === line ? [index + 1] : [],
    );
    light(this.#view, lines);
    light(this.#script, lines.length > 0 ? [line] : []);
    if (scrolls) reveal(this.#view, lines);
    const none = this.#shown === 'h' ? 'no type in the header' : 'no C of its own';
    this.#status.textContent =
      lines.length > 0
        ? `Line ${line} became ${counted(lines.length, 'line')}`
        : `Line ${line} has ${none}`;
  }

  #pointBack(line: number): number[] {
    const origin = this.#files[this.#shown].origins[line - 1];
    if (!origin || !this.#isCurrent) return [];
    this.point(origin, false);
    return [origin];
  }

  /** Only what differs is replaced, so that the view keeps its place. */
  #open(which: 'c' | 'h'): void {
    this.#shown = which;
    this.#tabs.c.ariaPressed = String(which === 'c');
    this.#tabs.h.ariaPressed = String(which === 'h');
    const [before, after] = [this.#view.state.doc.toString(), this.text];
    const shorter = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < shorter && before[head] === after[head]) head++;
    while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    const insert = after.slice(head, after.length - tail);
    this.#view.dispatch({ changes: { from: head, to: before.length - tail, insert } });
    light(this.#view, []);
    light(this.#script, []);
    if (this.#isCurrent) this.#status.textContent = counted(this.#view.state.doc.lines - 1, 'line');
  }
}
