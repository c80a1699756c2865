// A script with the choices that go with it, and what the build puts in the page.

export const languages = {
  tangor: { title: 'Tangor', extension: '.tg' },
  brane: { title: 'BraneScript', extension: '.bs' },
  shark: { title: 'sharkC64', extension: '.s64' },
  kalmar: { title: 'Kalmar', extension: '.scr' },
};

// But for the first, these are the names that --target takes.
export const targets = {
  any: { title: 'Any' },
  desktop: { title: 'Desktop' },
  unix: { title: 'Unix' },
  windows: { title: 'Windows' },
  wasm: { title: 'WebAssembly' },
  avr: { title: 'AVR' },
  z80: { title: 'Z80' },
  '6502': { title: '6502' },
};

export const forms = { program: { title: 'Program' }, library: { title: 'Library' } };

export type Language = keyof typeof languages;

export interface Choices {
  /** The file's name without its extension, from which the C takes its prefix. */
  name: string;
  language: Language;
  target: keyof typeof targets;
  form: keyof typeof forms;
}

export interface Script extends Choices {
  text: string;
}

export interface Bundled {
  examples: (Script & { title: string })[];
  keywords: Record<Language, string[]>;
  /** The worker's JavaScript. */
  worker: string;
  /** The WebAssembly, as gzip in Base64. */
  translator: string;
}

export function isKeyOf<T extends object>(table: T, key: unknown): key is keyof T {
  return typeof key === 'string' && Object.hasOwn(table, key);
}

export function fileName(choices: Choices): string {
  return choices.name + languages[choices.language].extension;
}
