import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { PNG } from 'pngjs';
import { createServer } from 'vite';
import { afterAll, afterEach, expect } from 'vitest';
import { launchBrowser } from '../../scripts/browser.js';
import { hasSeparateBundles, THREE_AS_WEBGPU } from '../../scripts/three-version.js';

async function serve(overrides, alias) {
  const { VITEST_POOL_ID: pool, DEBOOR_THREE: three = 'newest' } = process.env;
  const name = [basename(overrides.root ?? 'demos'), three, alias.length, pool].join('-');
  const server = await createServer({
    configFile: 'vite.config.ts',
    logLevel: 'error',
    cacheDir: `${process.cwd()}/node_modules/.vite/test-${name}`,
    server: { port: 5200 + 10 * Number(pool), host: '127.0.0.1', hmr: false, watch: null },
    resolve: { alias },
    ...overrides,
  });
  return server.listen();
}

/**
 * Serves the demos and drives a browser for one test file. A console error fails the test that caused it. The result
 * opens a page in a browser with 'webgpu' or with 'webgl' alone; 'classic' is the latter for a page on WebGLRenderer.
 */
export async function demoSite(overrides = {}) {
  const classicServer = await serve(overrides, []);
  const server = hasSeparateBundles ? await serve(overrides, [THREE_AS_WEBGPU]) : classicServer;
  const browsers = {};
  const contexts = [];
  const errors = [];
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await Promise.all(Object.values(browsers).map((browser) => browser.close()));
    for (const each of new Set([server, classicServer])) await each.close();
  });
  return async (kind, path, options = {}) => {
    const backend = kind === 'classic' ? 'webgl' : kind;
    browsers[backend] ??= await launchBrowser(backend);
    const context = await browsers[backend].newContext({ viewport: { width: 1100, height: 720 }, ...options });
    contexts.push(context);
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => errors.push(error.stack || error.message));
    page.on('console', (message) => {
      const isGpuFault =
        message.type() === 'warning' && /Invalid|destroyed|GL_INVALID|not found on geometry/.test(message.text());
      if (message.type() === 'error' || isGpuFault) errors.push(message.text());
    });
    await page.goto((kind === 'classic' ? classicServer : server).resolvedUrls.local[0] + path);
    return page;
  };
}

export const nextFrames = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));

export async function dropFile(page, name, content) {
  await page.evaluate(
    ([name, base64]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, Buffer.from(content).toString('base64')],
  );
}

export async function drag(page, from, to, options) {
  await page.mouse.move(...from);
  await page.mouse.down(options);
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up(options);
}

/** What the page shows now. */
export async function pixelsOf(page) {
  await nextFrames(page);
  const { data, width, height } = PNG.sync.read(await page.screenshot());
  const at = (x, y) => [...data.subarray(4 * (Math.floor(y) * width + Math.floor(x))).subarray(0, 3)];
  const near = ([x, y]) => [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => at(x + dx, y + dy)));
  /** Whether anything clearly darker than the light theme's paper and grid lies within a pixel of the point. */
  const isInked = (point) => near(point).some((rgb) => Math.min(...rgb) < 170);
  return { at, near, isInked, width, height };
}

/** Clicks what starts a download, and returns the file's text. */
export async function downloaded(page, start) {
  const [download] = await Promise.all([page.waitForEvent('download'), start()]);
  return readFileSync(await download.path(), 'utf8');
}
