import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../../scripts/browser.js';

const READY = {
  Editor: /16 of 16 verified/,
  Knots: /^Same curve/,
  Fitting: /Error along the function/,
  Surface: /GPU against CPU/,
  Scale: /Hair, moved by a compute shader/,
  Benchmark: /Throughput/,
};

test('the built site works under any base path', async () => {
  const outDir = mkdtempSync(join(tmpdir(), 'deboor-site-'));
  const config = { configFile: 'vite.config.ts', logLevel: 'error', build: { outDir } };
  await build(config);
  const server = await preview({ ...config, base: '/some/where/', preview: { port: 5190, host: '127.0.0.1' } });
  const browser = await launchBrowser('webgpu');
  onTestFinished(async () => {
    await browser.close();
    await server.close();
    rmSync(outDir, { recursive: true });
  });

  const page = await browser.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  await page.goto(server.resolvedUrls.local[0]);
  for (const [name, text] of Object.entries(READY)) {
    await page.getByRole('navigation').getByRole('link', { name }).click();
    await page.getByText(text).waitFor();
    expect(new URL(page.url()).pathname).toBe(`/some/where/${name.toLowerCase()}/`);
  }
  await page.getByRole('button', { name: 'Run' }).click();
  await page.getByText(/Adapter: /).waitFor();
  expect(faults).toEqual([]);
});
