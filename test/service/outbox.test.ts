import { expect, test, vi } from 'vitest';
import { MAX_UNSENT_NOTES, Outbox, type Frame } from '../../core/service/server/outbox.ts';

/** A socket whose other end reads only when told to. */
function slowWire() {
  const waiting: (() => void)[] = [];
  const wire = {
    frames: [] as Frame[],
    bufferedAmount: 1e6,
    terminate: vi.fn(),
    send(frame: Frame, onSent: () => void) {
      wire.frames.push(frame);
      waiting.push(onSent);
    },
    drain() {
      wire.bufferedAmount = 0;
      for (const onSent of waiting.splice(0)) onSent();
    },
  };
  return wire;
}

test('a slow client gets every reply, and of the state only the latest', () => {
  const wire = slowWire();
  const outbox = new Outbox(wire);
  for (let count = 1; count <= 500; count++) outbox.sendState('status', `status ${count}`);
  outbox.sendNote('reply');
  expect(wire.frames).toEqual(['reply']);
  wire.drain();
  expect(wire.frames).toEqual(['reply', 'status 500']);
});

test("a program never arrives with another program's previews", () => {
  const wire = slowWire();
  const outbox = new Outbox(wire);
  outbox.sendNote('reply');
  for (const subject of ['program', 'analysis', 'path', 'timing'] as const) outbox.sendState(subject, `old ${subject}`);
  for (const subject of ['program', 'analysis'] as const) outbox.sendState(subject, `new ${subject}`);
  wire.drain();
  expect(wire.frames).toEqual(['reply', 'new program', 'new analysis']);
});

test('a client that never reads its replies is cut off', () => {
  const wire = slowWire();
  const outbox = new Outbox(wire);
  for (let count = 0; count < MAX_UNSENT_NOTES; count++) outbox.sendNote('reply');
  wire.drain();
  for (let count = 0; count < MAX_UNSENT_NOTES; count++) outbox.sendNote('reply');
  expect(wire.terminate).not.toHaveBeenCalled();
  outbox.sendNote('reply');
  expect(wire.terminate).toHaveBeenCalledOnce();
});
