// Chromium with the built page open as a file, and the steps that the tests share.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { deflateSync } from 'node:zlib';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';

export const address = pathToFileURL('dist/index.html').href;

export function launch(): Promise<Browser> {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  assert.ok(executablePath, 'install chromium, or name the browser in $CHROMIUM');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** `faults` gets each uncaught error, dialog, breach of the page's policy and request. */
export async function newPage(
  browser: Browser,
  faults: string[],
  options: BrowserContextOptions,
): Promise<Page> {
  const page = await browser.newPage({
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('dialog', (dialog) => faults.push(`a dialog: ${dialog.message()}`));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => {
    if (!request.url().startsWith(address) && !/^(blob|data):/.test(request.url()))
      faults.push(request.url());
  });
  await page.goto(address);
  await settled(page);
  return page;
}

export async function settled(page: Page): Promise<void> {
  await page.locator('body[aria-busy=false]').waitFor({ state: 'attached' });
}

export async function choose(page: Page, menu: string, label: string): Promise<void> {
  await page.selectOption(`#${menu}`, { label });
  await settled(page);
}

/** Puts the text in place of the script, without waiting for its translation. */
export async function paste(page: Page, text: string): Promise<void> {
  await page.focus('#script .cm-content');
  await page.keyboard.press('ControlOrMeta+A');
  await page.evaluate((plain) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', plain);
    document.activeElement?.dispatchEvent(
      new ClipboardEvent('paste', { clipboardData, bubbles: true }),
    );
  }, text);
}

export async function write(page: Page, text: string): Promise<void> {
  await paste(page, text);
  await settled(page);
}

/** An editor draws only the lines in sight, so the whole C is had by way of Copy. */
export async function copied(page: Page, button: '#copy' | '#share'): Promise<string> {
  if (await page.isVisible('#notice')) await page.click('#dismiss');
  await page.click(button);
  await page.getByText('is copied').waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

export async function lines(page: Page, selector: string): Promise<string> {
  return (await page.locator(selector).allTextContents()).join('\n');
}

export function linkTo(script: string | Buffer): string {
  const packed = deflateSync(script).toString('base64url');
  return `${address}#name=script&language=tangor&target=any&form=program&script=${packed}`;
}
