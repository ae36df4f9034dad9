import { preview } from 'vite';

export const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const HOST = '127.0.0.1';

/** Serves the files of one folder on loopback, under a Content Security Policy. Port 0 is any free one. */
export async function serve(folder, { port = 0, strictPort = true, policy = POLICY } = {}) {
  const server = await preview({
    configFile: false,
    root: folder,
    appType: 'mpa',
    logLevel: 'silent',
    build: { outDir: '.' },
    preview: { host: HOST, port, strictPort, cors: false, headers: { 'Content-Security-Policy': policy } },
  });
  return { url: `http://${HOST}:${server.httpServer.address().port}/`, close: () => server.close() };
}
