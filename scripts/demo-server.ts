import { createServer } from 'vite';

/** An isolated page gets a clock of microseconds. */
const ISOLATED = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

/** Serves the demos, or the pages under `root`, on a free port of this machine. */
export async function serveDemos(root?: string): Promise<{ url: string; close: () => Promise<void> }> {
  const server = await createServer({
    configFile: 'vite.config.ts',
    root,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 5180, hmr: false, watch: null, headers: ISOLATED },
  });
  await server.listen();
  return { url: server.resolvedUrls?.local[0] as string, close: () => server.close() };
}
