// usage: npm run build -- TRANSLATOR.wasm PAGE.html
//
// Puts the translator, the examples, the scripts and the styles into one page.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { examples } from './examples';
import { languages, type Bundled, type Language } from './src/script';

const packages = new Set<string>();
const names = Object.keys(languages) as Language[];

function read(path: string): string {
  return readFileSync(path, 'utf8');
}

function bundle(entry: string): string {
  const built = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
  });
  for (const input of Object.keys(built.metafile.inputs))
    for (const [folder] of input.matchAll(/^node_modules\/(@[^/]+\/)?[^/]+/g)) packages.add(folder);
  return built.outputFiles.map((file) => file.text).join('');
}

/** Of the packages that have been bundled. */
function licences(): string {
  const texts = [...packages].flatMap((folder) => {
    const files = readdirSync(folder).filter((file) => /^LICENSE(-MIT)?$/.test(file));
    if (files.length === 0) throw new Error(`${folder} has no licence to pass on`);
    return files.map(
      (file) => `${folder.replace('node_modules/', '')}\n\n${read(`${folder}/${file}`)}`,
    );
  });
  return ['', `Tangor\n\n${read('../LICENSE')}`, ...texts].join('\n');
}

function keywordsOf(language: Language): string[] {
  const lists = read(`../grammar/${language}/queries/highlights.scm`).match(
    /\[[^\]]*\](?= @keyword)/g,
  );
  if (!lists) throw new Error(`the query of ${language} lists no keywords`);
  return lists.join('').match(/\w+/g) ?? [];
}

function exampleOf({ path, title, target = 'any', form = 'program' }: (typeof examples)[number]) {
  const { name, ext } = parse(path);
  const language = names.find((one) => languages[one].extension === ext);
  if (!language) throw new Error(`${path} is in no language`);
  return { title, name, language, target, form, text: read(`../examples/${path}`) };
}

const [translator, page] = process.argv.slice(2);
if (!translator || !page) throw new Error('usage: npm run build -- TRANSLATOR.wasm PAGE.html');

const bundled: Bundled = {
  examples: examples.map(exampleOf),
  keywords: Object.fromEntries(
    names.map((name) => [name, keywordsOf(name)]),
  ) as Bundled['keywords'],
  worker: bundle('src/worker.ts'),
  translator: gzipSync(readFileSync(translator), { level: 9 }).toString('base64'),
};
const script = bundle('src/main.ts');
const hash = createHash('sha256').update(script).digest('base64');
const parts: Record<string, string> = {
  // The browser itself then refuses any other script, and any request.
  policy:
    `default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; worker-src blob:; ` +
    `style-src 'unsafe-inline'; img-src data:; base-uri 'none'`,
  style: bundle('src/page.css'),
  bundled: JSON.stringify(bundled).replaceAll('<', '\\u003c'),
  script,
  licences: licences(),
};
writeFileSync(
  page,
  read('src/page.html').replace(/\{\{(\w+)\}\}/g, (whole, key: string) => parts[key] ?? whole),
);
