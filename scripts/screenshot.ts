// Makes the README's picture.
import { launchBrowser } from './browser.js';
import { serveDemos } from './demo-server.js';

const [site, browser] = await Promise.all([serveDemos(), launchBrowser('webgpu')]);
const page = await browser.newPage({ viewport: { width: 1280, height: 680 }, colorScheme: 'dark' });
await page.goto(`${site.url}editor/`);
await page.getByText(/verified/).waitFor();
await page.keyboard.press('m');
await page.mouse.move(500, 330);
await page.mouse.wheel(0, 120);
await page.waitForTimeout(500);
const roof = await page.evaluate<number[]>('editor.rig.toScreen(editor.rig.target.clone().set(290, 134, 0))');
await page.locator('#stage').click({ position: { x: roof[0], y: roof[1] } });
await page.waitForTimeout(1500);
await page.screenshot({ path: 'docs/editor.png' });
await browser.close();
await site.close();
