// What one client may send. Stop passes through the same thread, so nobody may keep that busy.
import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';

/** Several times what a screen sends with four axes jogging. A client beyond it is read more slowly. */
const MESSAGES_A_SECOND = 500;
/** Those that had already come when reading paused. A client that waits for its replies never has so many. */
export const MAX_MESSAGES_AHEAD = 500;
/** A message of this size keeps the thread waiting for some hundredths of a second. */
export const MAX_BYTES_WHILE_BUSY = 16 * 2 ** 20;
/** While the machine is busy, this many bytes count as one more message. */
const BYTES_A_MESSAGE = 2 ** 16;
/** Time for the client to read why it is cut off. */
const PARTING_MS = 250;

export const CLOSE_CODES = { policyViolation: 1008, tooBig: 1009 } as const;

export interface IntakeOwner {
  isMachineBusy(): boolean;
  onExcess(code: number, reason: string): void;
}

/** `stream` is what the socket reads: it shows a message's size before all of that has been taken in. */
export function limitIntake(socket: WebSocket, stream: Duplex, owner: IntakeOwner): void {
  let allowance = MESSAGES_A_SECOND;
  let countedAt = performance.now();
  let unfinishedBytes = 0;
  let resumption: NodeJS.Timeout | undefined;
  let isCutOff = false;

  function cutOff(code: number, reason: string): void {
    if (isCutOff) return;
    isCutOff = true;
    owner.onExcess(code, reason);
    clearTimeout(resumption);
    socket.pause();
    setTimeout(() => socket.terminate(), PARTING_MS);
  }

  function charge(messages: number): void {
    allowance -= messages;
    if (allowance >= 0 || isCutOff) return;
    if (allowance < -MAX_MESSAGES_AHEAD) return cutOff(CLOSE_CODES.policyViolation, 'Too many messages.');
    socket.pause();
    clearTimeout(resumption);
    resumption = setTimeout(() => socket.resume(), (-1000 * allowance) / MESSAGES_A_SECOND);
  }

  stream.on('data', ({ length }: Buffer) => {
    // Only at a read, so that working off a backlog earns nothing, however slow the computer.
    const now = performance.now();
    allowance = Math.min(MESSAGES_A_SECOND, allowance + (MESSAGES_A_SECOND * (now - countedAt)) / 1000);
    countedAt = now;
    unfinishedBytes += length;
    if (unfinishedBytes > MAX_BYTES_WHILE_BUSY && owner.isMachineBusy())
      cutOff(CLOSE_CODES.tooBig, 'Too large a message while the machine is busy.');
  });
  socket.on('message', ({ length }: Buffer) => {
    unfinishedBytes = 0;
    charge(1 + (owner.isMachineBusy() ? length / BYTES_A_MESSAGE : 0));
  });
  for (const event of ['ping', 'pong']) {
    socket.on(event, ({ length }: Buffer) => {
      // One may come between the fragments of a message, so it takes back only its own bytes: a header, a mask and these.
      unfinishedBytes -= 6 + length;
      charge(1);
    });
  }
}
