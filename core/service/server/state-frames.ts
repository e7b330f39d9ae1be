// A screen that connects with `&bulk=pieces` gets the program's text as bytes, and long frames in pieces.
import type { WebSocket } from 'ws';
import { encodeFrame, encodeInParts, joinParts } from '../protocol/frames.ts';
import type { ServerMessage } from '../protocol/messages.ts';
import { splitFrame } from '../protocol/pieces.ts';
import type { Frame, Wire } from './outbox.ts';

export type FrameFor = (takesPieces: boolean) => Frame;

/** A frame in parts holds no copy of a long program or path. The program is made JSON only once some client needs that. */
export function framesOf(message: ServerMessage): FrameFor {
  const frame = encodeInParts(message);
  if (message.type !== 'programText') return () => frame;
  const { id, name, text } = message.programText;
  let json: Frame | undefined;
  return (takesPieces) =>
    takesPieces
      ? frame
      : (json ??= encodeFrame({ type: 'program', program: { id, name, text: new TextDecoder().decode(text) } }));
}

function inOne(frame: Frame): (string | Uint8Array)[] {
  return [typeof frame === 'string' || frame instanceof Uint8Array ? frame : joinParts(frame)];
}

export function wireOf(socket: WebSocket, takesPieces: boolean): Wire {
  const piecesOf = takesPieces ? splitFrame : inOne;
  return {
    get bufferedAmount() {
      return socket.bufferedAmount;
    },
    send(frame, onSent) {
      piecesOf(frame).forEach((piece, index, { length }) =>
        socket.send(piece, index === length - 1 ? onSent : undefined),
      );
    },
    terminate: () => socket.terminate(),
  };
}
