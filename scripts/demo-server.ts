import { createServer } from 'vite';

/** Serves the demos on a free port of this machine. */
export async function serveDemos(): Promise<{ url: string; close: () => Promise<void> }> {
  const server = await createServer({
    configFile: 'vite.config.ts',
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 5180, hmr: false, watch: null },
  });
  await server.listen();
  return { url: server.resolvedUrls?.local[0] as string, close: () => server.close() };
}
