import { once } from 'node:events';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { splitLines } from '../../core/gcode/lines.ts';
import { decodeFrame } from '../../core/service/protocol/frames.ts';
import type { ServerMessage } from '../../core/service/protocol/messages.ts';
import { encodeFilePiece, FrameJoiner, PIECE_BYTES } from '../../core/service/protocol/pieces.ts';
import { PagedLines, paginate } from '../../core/service/protocol/text-pages.ts';
import { Screen, socketUrl, until } from './screen.ts';
import { startTestService } from './test-service.ts';

test('pages give the lines that the interpreter counts, whatever ends them', () => {
  const line = fc.tuple(fc.constantFrom('', 'G1 X1', '(Ä €)'), fc.nat(3000), fc.constantFrom('\n', '\r\n', '\r'));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 40 }), fc.nat(45), fc.nat(45), (lines, first, count) => {
      const text = lines.map(([words, repeats, end]) => words.repeat(repeats) + end).join('');
      const paged = new PagedLines(paginate(new TextEncoder().encode(text)));
      expect(paged.length).toBe(splitLines(text).length);
      expect(paged.slice(first, first + count)).toEqual(splitLines(text).slice(first, first + count));
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('a file sent in pieces opens whole or not at all, and comes back in the form that each client takes', async () => {
  const { url } = await startTestService();
  const plain = await Screen.connect(url);
  const socket = new WebSocket(`${socketUrl(url)}&bulk=pieces`, { origin: new URL(url).origin });
  onTestFinished(() => socket.terminate());
  const joiner = new FrameJoiner();
  const heard: ServerMessage[] = [];
  let longestFrame = 0;
  socket.binaryType = 'arraybuffer';
  socket.addEventListener('message', ({ data }) => {
    if (data instanceof ArrayBuffer) longestFrame = Math.max(longestFrame, data.byteLength);
    const frame = joiner.add(data as string | ArrayBuffer);
    if (frame !== undefined) heard.push(decodeFrame(frame));
  });
  await once(socket, 'open');
  const open = (id: number, bytes: number) => {
    socket.send(JSON.stringify({ id, command: { type: 'openUpload', name: 'long.ngc', bytes } }));
    return until(() => heard.find((message) => message.type === 'reply' && message.id === id));
  };

  socket.send(JSON.stringify({ id: 0, command: { type: 'takeCommand' } }));
  const text = `${'(Änderung, and a few words to fill the line)\r\n'.repeat(30_000)}G0 X1`;
  const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
  socket.send(encodeFilePiece({ id: 1, offset: 0, bytes: bytes.subarray(0, 1001) }));
  expect(await open(2, bytes.length)).toMatchObject({ error: expect.stringContaining('1001 of the file') });
  expect(plain.latest.program?.program).toBeNull();

  socket.send(encodeFilePiece({ id: 3, offset: 1001, bytes: bytes.subarray(1001) }));
  expect(await open(4, bytes.length)).toEqual({ type: 'reply', id: 4 });
  const { programText } = await until(() => heard.find((message) => message.type === 'programText'));
  expect(new PagedLines(programText).slice(29_999, 30_005)).toEqual([text.slice(0, 44), 'G0 X1']);
  expect(longestFrame).toBe(PIECE_BYTES);
  expect((await until(() => plain.latest.program?.program)).text === text).toBe(true);

  socket.send(encodeFilePiece({ id: 5, offset: 7, bytes: bytes.subarray(0, 10) }));
  expect((await once(socket, 'close'))[0]).toBe(1008);
});
