import { existsSync, readdirSync, readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join, relative, sep } from 'node:path';
import { hasOwnHost, targetOf } from './guards.ts';

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** By URL path. */
export type ScreenFiles = ReadonlyMap<string, { readonly contentType: string; readonly body: Buffer }>;

/** Read once, so that no request ever reaches the disk, and a rebuild cannot change a running service's screen. */
export function readScreenFiles(folder: string): ScreenFiles {
  if (!existsSync(join(folder, 'index.html'))) throw new Error(`There is no screen in ${folder}. Run "npm run build".`);
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return new Map(
    entries.map(({ parentPath, name }) => {
      const file = join(parentPath, name);
      const contentType = CONTENT_TYPES[extname(name)] ?? 'application/octet-stream';
      return [encodeURI(`/${relative(folder, file).replaceAll(sep, '/')}`), { contentType, body: readFileSync(file) }];
    }),
  );
}

/** A worker has the policy that came with its own file. This one runs the planner, whose kernel is WebAssembly. */
const LAB_WORKER = /^\/assets\/lab-worker-[\w-]+\.js$/;

function securityHeaders(host: string | undefined, path: string): Record<string, string> {
  const policy = [
    "default-src 'none'",
    LAB_WORKER.test(path) ? "script-src 'self' 'wasm-unsafe-eval'" : "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "font-src 'self'",
    `connect-src ws://${host}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    'Content-Security-Policy': policy.join('; '),
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
  };
}

/** The files hold no secret and can do nothing without the token, so they are served without it. */
export function serveScreenFile(files: ScreenFiles, request: IncomingMessage, response: ServerResponse): void {
  const { path } = targetOf(request);
  const file = files.get(path === '/' ? '/index.html' : path);
  if (!hasOwnHost(request)) {
    response.writeHead(403).end();
  } else if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  } else if (file === undefined) {
    response.writeHead(404).end();
  } else {
    const content = { 'Content-Type': file.contentType, 'Content-Length': file.body.length };
    response.writeHead(200, { ...securityHeaders(request.headers.host, path), ...content }).end(file.body);
  }
}
