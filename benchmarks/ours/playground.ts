// The wall-clock time from opening a page of the playground to the end of its run.
import { chromium } from 'playwright-core';
import { args, report } from './common.js';

const [executablePath, address] = args;
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const start = performance.now();
  await page.goto(address);
  const status = page.locator('#status[data-state]:not([data-state=running])');
  const state = await status.getAttribute('data-state', { timeout: 300_000 });
  const seconds = (performance.now() - start) / 1000;
  if (state !== 'finished') throw new Error(`The run did not finish: ${await status.textContent()}`);
  report({ seconds, version: parseInt(browser.version()) });
} finally {
  await browser.close();
}
