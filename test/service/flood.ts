import { WebSocket } from 'ws';
import { MAX_MESSAGES_AHEAD } from '../../core/service/server/intake.ts';
import { socketUrl } from './screen.ts';

/** Sends without waiting for replies until the service closes the socket. */
export function flood(url: string, send: (socket: WebSocket) => void): Promise<void> {
  const socket = new WebSocket(socketUrl(url), { origin: new URL(url).origin });
  function burst(): void {
    if (socket.readyState !== WebSocket.OPEN) return;
    if (socket.bufferedAmount === 0) for (let count = 0; count < 3 * MAX_MESSAGES_AHEAD; count++) send(socket);
    setTimeout(burst, 200);
  }
  socket.on('open', burst);
  return new Promise((resolve, reject) => {
    socket.on('error', reject);
    socket.on('close', () => resolve());
  });
}

export const sending = (command: object) => (socket: WebSocket) => socket.send(JSON.stringify({ id: 1, command }));
