// A screen that connects with `&bulk=pieces` gets the program's text as bytes, and long frames in pieces.
import type { WebSocket } from 'ws';
import { encodeFrame } from '../protocol/frames.ts';
import type { ServerMessage } from '../protocol/messages.ts';
import { splitFrame } from '../protocol/pieces.ts';
import type { Frame, Wire } from './outbox.ts';

export type FrameFor = (takesPieces: boolean) => Frame;

/** The program is encoded in either form only once some client needs that. */
export function framesOf(message: ServerMessage): FrameFor {
  if (message.type !== 'programText') {
    const frame = encodeFrame(message);
    return () => frame;
  }
  const { id, name, text } = message.programText;
  let binary: Frame | undefined;
  let json: Frame | undefined;
  return (takesPieces) =>
    takesPieces
      ? (binary ??= encodeFrame(message))
      : (json ??= encodeFrame({ type: 'program', program: { id, name, text: new TextDecoder().decode(text) } }));
}

export function wireInPieces(socket: WebSocket): Wire {
  return {
    get bufferedAmount() {
      return socket.bufferedAmount;
    },
    send(frame, onSent) {
      splitFrame(frame).forEach((piece, index, { length }) =>
        socket.send(piece, index === length - 1 ? onSent : undefined),
      );
    },
    terminate: () => socket.terminate(),
  };
}
