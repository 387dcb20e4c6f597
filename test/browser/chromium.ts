import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

function findChromium() {
  const candidates = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));
  const found = process.env.CHROMIUM_PATH || candidates.find((file) => existsSync(file));
  if (!found) throw new Error('There is no Chromium on PATH. Install it, or set CHROMIUM_PATH.');
  return found;
}

/** Gives a function that opens a URL in a fresh profile, and lists the page's errors and foreign requests. */
export function useChromium() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic'],
    });
  });
  afterAll(() => browser?.close());

  return async (url: string) => {
    const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
    page.setDefaultTimeout(20_000);
    const problems: string[] = [];
    const noteIfForeign = (request: { url(): string }) => {
      if (new URL(request.url()).host !== new URL(url).host) problems.push(`Requested ${request.url()}`);
    };
    page.on('request', noteIfForeign).on('websocket', noteIfForeign);
    page.on('pageerror', (error) => problems.push(error.message));
    // Whatever the Content-Security-Policy blocks is reported here.
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    await page.goto(url);
    return { page, problems };
  };
}
