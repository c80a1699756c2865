// The page: it joins the choices, the script's editor, the translator and the link.
import { invertedEffects, isolateHistory, undo } from '@codemirror/commands';
import { Compartment, StateEffect, StateField, Transaction } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import { byId } from './dom';
import { pointing, scriptEditor } from './editors';
import { scriptLanguage } from './highlighting';
import { fromFragment, toFragment } from './link';
import { counted, Output } from './output';
import { showProblems } from './problems';
import {
  fileName,
  forms,
  languages,
  targets,
  type Bundled,
  type Choices,
  type Script,
} from './script';
import { Translator } from './translator';

const pauseMilliseconds = 150;

const bundled = JSON.parse(byId('bundled', HTMLScriptElement).text) as Bundled;
const translator = new Translator(bundled);
const problemList = byId('problems', HTMLElement);
const exampleMenu = byId('example', HTMLSelectElement);
const formatButton = byId('format', HTMLButtonElement);
const menus = [
  ['language', languages],
  ['target', targets],
  ['form', forms],
] as const;

// The choices are part of the editor's state, so that Undo brings them back with the text.
const choose = StateEffect.define<Choices>();
const choices = StateField.define<Choices>({
  create: () => ({ name: 'script', language: 'tangor', target: 'any', form: 'program' }),
  update: (value, { effects }) =>
    effects.reduce((last, effect) => (effect.is(choose) ? effect.value : last), value),
});
const undoChoices = invertedEffects.of(({ effects, startState }) =>
  effects.some((effect) => effect.is(choose)) ? [choose.of(startState.field(choices))] : [],
);

const syntax = new Compartment();
const editor = scriptEditor(byId('script', HTMLElement), [
  choices,
  undoChoices,
  syntax.of([]),
  EditorView.updateListener.of(onUpdate),
  pointing(
    (line) => output.point(line, true),
    (line) => line && output.point(line, true),
  ),
]);
const output = new Output(editor);

/** Counts the changes, so that the answer to an older script is dropped. */
let version = 0;
let timer = 0;
let isTranslating = false;
/** The script has been replaced as a whole, and its C has not been shown yet. */
let isFresh = true;

function current(): Script {
  return { ...editor.state.field(choices), text: editor.state.doc.toString() };
}

function say(message: string): void {
  byId('notice-text', HTMLElement).textContent = message;
  byId('notice', HTMLElement).hidden = !message;
}

function onUpdate({ docChanged, startState, state, transactions }: ViewUpdate): void {
  const hasNewChoices = startState.field(choices) !== state.field(choices);
  if (!docChanged && !hasNewChoices) return;
  if (hasNewChoices) showChoices(state.field(choices));
  version++;
  output.outdate();
  document.body.ariaBusy = 'true';
  exampleMenu.selectedIndex = 1 + exampleIndex();
  clearTimeout(timer);
  const isByUser = transactions.some((one) => one.annotation(Transaction.addToHistory) !== false);
  timer = window.setTimeout(
    () => void Promise.all([translate(), isByUser && save()]),
    pauseMilliseconds,
  );
}

function showChoices(chosen: Choices): void {
  for (const [key] of menus) byId(key, HTMLSelectElement).value = chosen[key];
  byId('file', HTMLElement).textContent = fileName(chosen);
  formatButton.hidden = chosen.language !== 'tangor';
  editor.dispatch({
    effects: syntax.reconfigure(scriptLanguage(chosen.language, bundled.keywords[chosen.language])),
  });
}

async function translate(): Promise<void> {
  if (isTranslating) return;
  const [asked, script] = [version, current()];
  isTranslating = true;
  const result = await translator.run('translate', script);
  isTranslating = false;
  if (asked !== version) return translate();
  showProblems(editor, problemList, result.problems, fileName(script));
  document.body.ariaBusy = 'false';
  byId('trouble', HTMLElement).textContent = result.trouble ?? '';
  if (result.output === null) {
    const errors = result.problems.filter((problem) => problem.severity === 'error');
    return output.fail(
      `Not translated${errors.length > 0 ? `: ${counted(errors.length, 'error')}` : ''}`,
    );
  }
  output.show(script.name, result.output);
  if (isFresh) output.revealScript();
  else output.point(editor.state.doc.lineAt(editor.state.selection.main.head).number, true);
  isFresh = false;
}

/** Keeps the script in the address, so that it outlives a reload. False means that it is too long. */
async function save(): Promise<boolean> {
  const asked = version;
  const fragment = await toFragment(current());
  if (asked === version) history.replaceState(null, '', `#${fragment ?? ''}`);
  return fragment !== null;
}

function open({ name, language, target, form, text }: Script, canUndo = true): void {
  isFresh = true;
  editor.dispatch({
    changes: { from: 0, to: editor.state.doc.length, insert: text },
    selection: { anchor: 0 },
    effects: choose.of({ name, language, target, form }),
    annotations: [isolateHistory.of('full'), Transaction.addToHistory.of(canUndo)],
    scrollIntoView: true,
  });
}

/** Of the example that the editor holds unchanged, or -1. */
function exampleIndex(): number {
  const { text, language } = current();
  return bundled.examples.findIndex(
    (example) => example.text === text && example.language === language,
  );
}

function onMenu(key: keyof Choices, value: string): void {
  const example = bundled.examples.find(({ language }) => language === value);
  if (key === 'language' && example && exampleIndex() >= 0) return open(example);
  editor.dispatch({ effects: choose.of({ ...editor.state.field(choices), [key]: value }) });
}

function onExample(): void {
  const example = bundled.examples[exampleMenu.selectedIndex - 1];
  if (!example) return;
  if (exampleIndex() < 0)
    say('The example has replaced your script. Undo brings it back.');
  open(example);
}

async function format(): Promise<void> {
  const [asked, script] = [version, current()];
  const { output: text, problems, trouble } = await translator.run('format', script);
  if (asked !== version) return;
  if (text === null)
    return say(trouble ?? `The script cannot be formatted: ${problems[0]?.message}`);
  say(text === script.text ? 'The script is formatted already.' : '');
  if (text === script.text) return;
  editor.dispatch({
    changes: { from: 0, to: script.text.length, insert: text },
    selection: { anchor: Math.min(editor.state.selection.main.head, text.length) },
    annotations: isolateHistory.of('full'),
    scrollIntoView: true,
  });
}

async function copy(text: string, done: string, otherwise: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    say(done);
  } catch {
    say(`The browser did not allow copying. ${otherwise}`);
  }
}

async function share(): Promise<void> {
  if (!(await save())) return say('This script is too long for a link.');
  await copy(
    location.href,
    'The link is copied. It holds the whole script.',
    'The link is in its address bar.',
  );
}

/** False if the address has no script that can be opened. */
async function follow(canUndo: boolean): Promise<boolean> {
  if (location.hash.length <= 1) return false;
  const script = await fromFragment(location.hash.slice(1));
  say(typeof script === 'string' ? script : '');
  if (typeof script === 'string') return false;
  open(script, canUndo);
  return true;
}

async function start(): Promise<void> {
  for (const [key, table] of menus) {
    const menu = byId(key, HTMLSelectElement);
    // An object lists a key like 6502 before the others.
    const entries = Object.entries(table).toSorted(
      ([a], [b]) => Number(/^\d/.test(a)) - Number(/^\d/.test(b)),
    );
    menu.append(...entries.map(([value, { title }]) => new Option(title, value)));
    menu.addEventListener('change', () => onMenu(key, menu.value));
  }
  exampleMenu.append(...bundled.examples.map(({ title }) => new Option(title)));
  exampleMenu.addEventListener('change', onExample);
  byId('undo', HTMLElement).addEventListener('click', () => undo(editor));
  formatButton.addEventListener('click', format);
  byId('share', HTMLElement).addEventListener('click', share);
  byId('copy', HTMLElement).addEventListener('click', () =>
    copy(output.text, 'The C is copied.', 'Select the C.'),
  );
  byId('dismiss', HTMLElement).addEventListener('click', () => say(''));
  addEventListener('hashchange', () => follow(true));
  const [first] = bundled.examples;
  if (!(await follow(false)) && first) open(first, false);
}

void start();
