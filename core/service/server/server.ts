import { once } from 'node:events';
import { createServer, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Logger } from 'pino';
import { WebSocketServer, type WebSocket } from 'ws';
import { codeOf, messageOf } from '../../control/errors.ts';
import { MAX_PROGRAM_BYTES } from '../protocol/messages.ts';
import { admitSocket, LOOPBACK, newToken, type Admission, type Guest } from './guards.ts';
import { serveScreenFile, type ScreenFiles } from './screen-files.ts';

/** The largest program in base64, and room for its name. */
export const MAX_MESSAGE_BYTES = Math.ceil(MAX_PROGRAM_BYTES / 3) * 4 + 4096;

export const MAX_SOCKETS = 64;
/** Of those that have shown no token. The oldest gives way, so they use up neither the files nor a screen's way in. */
export const MAX_STRANGERS = 128;
/** A page left open from an earlier launch tries again every second, and must not fill the log. */
const REFUSAL_LOG_PERIOD_MS = 600_000;
const FULL: Admission = { status: 503, reason: 'too many sockets' };

export interface ServerOptions {
  /** 0 for any free one. */
  readonly port: number;
  readonly files: ScreenFiles;
  readonly logger: Logger;
  onSocket(socket: WebSocket, guest: Guest): void;
}

export interface Server {
  /** The screen's address, with this launch's token. */
  readonly url: string;
  readonly token: string;
  readonly port: number;
  close(): Promise<void>;
}

export async function startServer({ port: wantedPort, files, logger, onSocket }: ServerOptions): Promise<Server> {
  const token = newToken();
  // One message in each turn of the event loop, so that a Stop does not wait behind another client's backlog.
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES, allowSynchronousEvents: false });
  const http = createServer((request, response) => serveScreenFile(files, request, response));
  const strangers = new Set<Duplex>();
  const refusalsLoggedAt = new Map<string, number>();

  http.on('connection', (stream) => {
    strangers.add(stream);
    stream.on('close', () => strangers.delete(stream));
    if (strangers.size <= MAX_STRANGERS) return;
    const [oldest] = strangers;
    strangers.delete(oldest);
    oldest.destroy();
  });

  http.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    const checked = admitSocket(request, token);
    const admission = 'role' in checked && sockets.clients.size >= MAX_SOCKETS ? FULL : checked;
    if ('role' in admission) {
      strangers.delete(stream);
      sockets.handleUpgrade(request, stream, head, (socket) => onSocket(socket, admission));
      return;
    }
    const { reason } = admission;
    if (performance.now() - (refusalsLoggedAt.get(reason) ?? -Infinity) > REFUSAL_LOG_PERIOD_MS) {
      logger.warn({ reason }, 'socket refused');
      refusalsLoggedAt.set(reason, performance.now());
    }
    const statusLine = `HTTP/1.1 ${admission.status} ${STATUS_CODES[admission.status]}`;
    stream.end(`${statusLine}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`, () => stream.destroy());
  });

  try {
    await once(http.listen(wantedPort, LOOPBACK), 'listening');
  } catch (cause) {
    const why = codeOf(cause) === 'EADDRINUSE' ? 'is in use' : `cannot be used (${messageOf(cause)})`;
    throw new Error(`Port ${wantedPort} ${why}. Choose another with --port, or leave --port out.`, { cause });
  }
  http.on('error', (error) => logger.error({ err: error }, 'server error'));

  const { port } = http.address() as AddressInfo;
  return {
    url: `http://${LOOPBACK}:${port}/#token=${token}`,
    token,
    port,
    async close() {
      const closed = once(http.close(), 'close');
      http.closeAllConnections();
      for (const socket of sockets.clients) socket.close(1001, 'The service has ended.');
      const impatience = setTimeout(() => sockets.clients.forEach((socket) => socket.terminate()), 1000);
      await closed;
      clearTimeout(impatience);
    },
  };
}
