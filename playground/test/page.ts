// The built page in a real browser. It runs in the folder playground, beside a built `tangor`.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { after, afterEach, test } from 'node:test';
import { examples } from '../examples';
import {
  address,
  choose,
  copied,
  launch,
  lines,
  linkTo,
  newPage,
  paste,
  settled,
  write,
} from './browser';

const browser = await launch();
const faults: string[] = [];
const page = await newPage(browser, faults, { viewport: { width: 1280, height: 720 } });
const scratch = mkdtempSync(join(tmpdir(), 'tangor-playground-'));
const script = () => lines(page, '#script .cm-line');
const problems = () => lines(page, '#problems li');
const twoLines = 'var count = len(args())\nprintln("many: ${count * 7}")\n';

afterEach(() => assert.deepEqual(faults.splice(0), []));
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

async function assertAlive(): Promise<void> {
  await write(page, 'println("alive")');
  assert.match(await copied(page, '#copy'), /"alive\\n"/);
  assert.equal(await page.isVisible('#trouble'), false);
}

for (const { path, title, target, form } of examples) {
  test(`the C of ${path} is that of tangor emit`, async () => {
    const header = join(scratch, `${parse(path).name}.h`);
    const options = [
      ...(target ? ['--target', target] : []),
      ...(form ? ['--header', header] : []),
    ];
    const c = join(scratch, 'out.c');
    execFileSync('../tangor', ['emit', `../examples/${path}`, '-o', c, ...options], { env: {} });
    await choose(page, 'example', title);
    assert.equal(await problems(), '');
    assert.equal(await copied(page, '#copy'), readFileSync(c, 'utf8'));
    if (!form) return;
    await page.click('#show-h');
    assert.equal(await copied(page, '#copy'), readFileSync(header, 'utf8'));
  });
}

test('a change of language brings its example, and keeps a script of the user’s', async () => {
  await choose(page, 'example', 'A tour');
  await choose(page, 'language', 'BraneScript');
  assert.equal(await lines(page, '#file'), 'primes.bs');
  await write(page, 'println(1);');
  await choose(page, 'language', 'Tangor');
  assert.equal(await script(), 'println(1);');
});

test('Undo brings back the script and the choices that an example replaced', async () => {
  await write(page, 'println("mine")');
  await choose(page, 'example', 'Snake (sharkC64)');
  await page.click('#undo');
  await settled(page);
  assert.equal(await script(), 'println("mine")');
  assert.equal(await page.inputValue('#language'), 'tangor');
  assert.equal(await page.inputValue('#target'), 'any');
});

test('the cursor and the mouse show the C of a line', async () => {
  await write(page, twoLines);
  await page.keyboard.press('ArrowUp');
  await page.locator('#c .lit', { hasText: 'many' }).first().waitFor();
  assert.match(await lines(page, '#status'), /^Line 2 became/);
  await page.hover('#script .cm-line >> nth=0');
  await page.getByText('Line 1 became').waitFor();
  assert.doesNotMatch(await lines(page, '#c .lit'), /many/);
  await page.hover('#c .cm-line:has-text("many")');
  await page.locator('#script .lit', { hasText: 'many' }).waitFor();
});

test('a class shows its struct', async () => {
  await choose(page, 'example', 'Hailstones');
  await page.click('#script .cm-line:has-text("class Flight")');
  await page.locator('#c .lit', { hasText: '} hail_Flight;' }).waitFor();
});

test('an error is marked in place, and its fix works by keyboard', async () => {
  await write(page, 'var total = 1\nprintln("🍊🍊" + "${totl}")');
  assert.equal(await lines(page, '.cm-lintRange-error'), 'totl');
  assert.match(await problems(), /Line 2: error.*hint: did you mean 'total'/);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await settled(page);
  assert.equal(await script(), 'var total = 1\nprintln("🍊🍊" + "${total}")');
  assert.equal(await problems(), '');
});

test('a warning is shown beside the C', async () => {
  await write(page, 'fun f() {\n    var spare = 1\n}\nf()');
  assert.equal(await lines(page, '.cm-lintRange-warning'), 'spare');
  assert.equal(await page.locator('.stale').count(), 0);
});

test('Format lays the script out, or says why not', async () => {
  await write(page, 'println( 1+2 )');
  await page.click('#format');
  await page.locator('#script').getByText('println(1 + 2)').waitFor();
  await write(page, 'println(1 +');
  await page.click('#format');
  await page.getByText('The script cannot be formatted').waitFor();
});

for (const name of ['zlib.h', 'other.tg']) {
  test(`an import of ${name} is explained`, async () => {
    await write(page, `import "${name}"`);
    assert.match(await problems(), /this page has no C compiler and no files/);
  });
}

test('an import of a Brane package is explained', async () => {
  await choose(page, 'language', 'BraneScript');
  await write(page, 'import gauges;');
  assert.match(await problems(), /this page has no C compiler and no files/);
  await choose(page, 'language', 'Tangor');
});

test('markup stays text, in the script, the C and the errors', async () => {
  const markup = '</script><img src=x onerror=alert(1)>';
  await write(page, `println("${markup}")`);
  assert.ok((await copied(page, '#copy')).includes(markup));
  await write(page, `import "${markup}.tg"`);
  assert.ok((await problems()).includes(markup));
  assert.equal(await page.locator('img[src=x]').count(), 0);
});

test('deep nesting and junk give a message, and the page lives on', async () => {
  await write(page, `var x = ${'['.repeat(4900)}1${']'.repeat(4900)}\nprintln(x)`);
  assert.match(await lines(page, '#trouble'), /nests too deeply/);
  await write(page, '}{ \u0001 ))) "${ fun \u202e @@ \0');
  assert.match(await problems(), /error/);
  await assertAlive();
});

test('a link carries the script and the choices', async () => {
  await write(page, 'println("søt 🍊")');
  await choose(page, 'target', 'AVR');
  const link = await copied(page, '#share');
  await page.goto('about:blank');
  await page.goto(link);
  await settled(page);
  assert.equal(await script(), 'println("søt 🍊")');
  assert.match(await copied(page, '#copy'), /--target avr/);
});

const good = linkTo(twoLines);
const badLinks: [string, string, string][] = [
  ['that is cut short', good.slice(0, -6), 'is damaged'],
  ['with no script', `${address}#top`, 'holds no script'],
  ['that is not UTF-8', linkTo(Buffer.from([0xff])), 'is damaged'],
  ['to another language', good.replace('language=tangor', 'language=constructor'), 'does not have'],
  ['that unpacks to 20 MB', linkTo(Buffer.alloc(20_000_000, ' ')), 'too long to open'],
  ['with a path for a name', good.replace('name=script', 'name=../x'), 'no usable name'],
];
for (const [kind, link, message] of badLinks) {
  test(`a link ${kind} is refused, and the script stays`, async () => {
    await page.goto(link);
    await page.locator('#notice', { hasText: message }).waitFor();
    assert.equal(await script(), 'println("søt 🍊")');
  });
}

test('a script that is too long for a link is told so', async () => {
  await write(page, `// ${randomBytes(60_000).toString('base64')}`);
  await page.click('#share');
  await page.getByText('too long for a link').waitFor();
});

test('a worker that never answers is replaced', async () => {
  await page.clock.install();
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = () => {
      Worker.prototype.postMessage = postMessage;
      document.title = 'swallowed';
    };
  });
  await paste(page, 'println(1)');
  await page.clock.runFor(1000);
  assert.equal(await page.title(), 'swallowed');
  await page.clock.fastForward(10_000);
  await settled(page);
  assert.match(await lines(page, '#trouble'), /took over 10 seconds/);
  await assertAlive();
});

test('on a phone, nothing overflows and a tap shows the C', async () => {
  const phone = await newPage(browser, faults, {
    viewport: { width: 360, height: 740 },
    hasTouch: true,
    isMobile: true,
  });
  assert.equal(await phone.evaluate(() => document.documentElement.scrollWidth), 360);
  await phone
    .locator('#script .cm-line', { hasText: 'fun steps_from' })
    .tap({ position: { x: 20, y: 5 } });
  const box = await phone.locator('#c .lit', { hasText: 'steps_from' }).first().boundingBox();
  assert.ok(box && box.y > 370 && box.y < 740);
});
