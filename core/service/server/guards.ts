// Who may talk to the service. Any web page can aim requests at loopback, and any local user can connect to it.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { SOCKET_PATH, type Role } from '../protocol/messages.ts';
import type { WindowId } from './helm.ts';

export const LOOPBACK = '127.0.0.1';

export interface Guest {
  readonly role: Role;
  readonly takesPieces: boolean;
  readonly window: WindowId;
  readonly stream: Duplex;
}

export type Admission = Guest | { readonly status: 401 | 403 | 404 | 503; readonly reason: string };

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/** Hashing first makes the time independent of the length too. */
function isSameToken(given: string, token: string): boolean {
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(hash(given), hash(token));
}

/** A foreign name that has been pointed at loopback (DNS rebinding) shows in Host. */
export function hasOwnHost({ headers, socket }: IncomingMessage): boolean {
  return [LOOPBACK, 'localhost'].some((name) => headers.host === new URL(`http://${name}:${socket.localPort}`).host);
}

/** The path as it was sent, neither decoded nor normalised, and the query. */
export function targetOf({ url = '' }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path, ...query] = url.split('?');
  return { path, query: new URLSearchParams(query.join('?')) };
}

/** The reasons are logged, so they quote nothing from the request. */
export function admitSocket(request: IncomingMessage, token: string): Admission {
  const { path, query } = targetOf(request);
  if (!hasOwnHost(request)) return { status: 403, reason: 'foreign Host' };
  if (request.headers.origin !== `http://${request.headers.host}`) return { status: 403, reason: 'foreign Origin' };
  if (path !== SOCKET_PATH) return { status: 404, reason: 'unknown path' };
  if (!isSameToken(query.get('token') ?? '', token)) return { status: 401, reason: 'wrong token' };
  return {
    role: query.get('role') === 'launcher' ? 'launcher' : 'screen',
    takesPieces: query.get('bulk') === 'pieces',
    window: query.get('window') || Symbol(),
    stream: request.socket,
  };
}
