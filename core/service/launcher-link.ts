// How the command line and the window's shell talk to a running service.
import { WebSocket } from 'ws';
import type { MachineStatus } from '../control/status.ts';
import type { Profile } from '../machine/profile.ts';
import { SOCKET_PATH, type ClientMessage, type Command, type ServerMessage } from './protocol/messages.ts';
import { refusalToOpen } from './protocol/states.ts';

/** A service that is alive sends its status some thirty times a second, unless it is storing a very large program. */
const GREETING_TIMEOUT_MS = 3000;
const REPLY_TIMEOUT_MS = 60_000;

export interface Greeting {
  readonly version: number;
  readonly profile: Profile;
  readonly status: MachineStatus;
}

function dial(screenUrl: string): WebSocket {
  const { host, origin, hash } = new URL(screenUrl);
  return new WebSocket(`ws://${host}${SOCKET_PATH}?${hash.slice(1)}&role=launcher`, { origin });
}

/** Passes on each status, and undefined once the service has gone. */
export function followService(screenUrl: string, onStatus: (status: MachineStatus | undefined) => void): void {
  const socket = dial(screenUrl);
  socket.on('error', (error) => console.error(`The service cannot be followed: ${error.message}`));
  socket.on('close', () => onStatus(undefined));
  socket.on('message', (data) => {
    const message = JSON.parse(data.toString()) as ServerMessage;
    if (message.type === 'status') onStatus(message.status);
  });
}

/** Connects, waits until `hear` has made a result of the messages, and hangs up. */
async function converse<T>(
  screenUrl: string,
  timeoutMs: number,
  hear: (message: ServerMessage, send: (message: ClientMessage) => void) => T | undefined,
): Promise<T> {
  const socket = dial(screenUrl);
  const { promise, resolve, reject } = Promise.withResolvers<T>();
  const timeout = setTimeout(() => reject(new Error('The service does not answer.')), timeoutMs);
  socket.on('error', reject);
  socket.on('close', () => reject(new Error('The service closed the connection.')));
  socket.on('message', (data) => {
    try {
      const result = hear(JSON.parse(data.toString()) as ServerMessage, (message) =>
        socket.send(JSON.stringify(message)),
      );
      if (result !== undefined) resolve(result);
    } catch (error) {
      reject(error);
    }
  });
  try {
    return await promise;
  } finally {
    clearTimeout(timeout);
    socket.terminate();
  }
}

export function greetService(screenUrl: string): Promise<Greeting> {
  let hello: Omit<Greeting, 'status'> | undefined;
  return converse(screenUrl, GREETING_TIMEOUT_MS, (message) => {
    if (message.type === 'hello') hello = { version: message.version, profile: message.profile };
    return hello && message.type === 'status' ? { ...hello, status: message.status } : undefined;
  });
}

/** Rejects with the reason if the command is refused. */
export async function commandService(screenUrl: string, command: Command): Promise<void> {
  let sent = false;
  const { error } = await converse(screenUrl, REPLY_TIMEOUT_MS, (message, send) => {
    if (message.type === 'reply') return { error: message.error };
    if (message.type !== 'status' || sent) return undefined;
    // Merely receiving a large program would hold the service up, so one that it would refuse is not sent.
    const refusal =
      command.type === 'openFile'
        ? refusalToOpen(message.status, Buffer.byteLength(command.base64, 'base64'))
        : undefined;
    if (refusal !== undefined) return { error: refusal };
    send({ id: 1, command });
    sent = true;
    return undefined;
  });
  if (error !== undefined) throw new Error(error);
}
