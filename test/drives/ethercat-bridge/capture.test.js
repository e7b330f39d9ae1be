// Wireshark's dissectors know nothing of the bridge or of the emulator.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pcapOf } from '../../emulators/ethercat/capture.js';
import { COMMAND } from '../../emulators/ethercat/datagrams.js';
import { FAULT_CODE } from '../../emulators/ethercat/index.js';
import { Session } from './session.js';

const FIELDS = {
  protocols: 'frame.protocols',
  complaint: '_ws.expert.message',
  commands: 'ecat.cmd',
  counters: 'ecat.cnt',
  sdoIndex: 'ecat_mailbox.coe.sdoidx',
  sdoData: 'ecat_mailbox.coe.sdodata',
};

function decode(capture) {
  const folder = mkdtempSync(join(tmpdir(), 'fairpath-capture-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'bus.pcap'), pcapOf(capture));
  const fields = Object.values(FIELDS).flatMap((field) => ['-e', field]);
  const options = { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 26, stdio: 'pipe' };
  return execFileSync('tshark', ['-n', '-r', 'bus.pcap', '-T', 'fields', ...fields], options)
    .split('\n')
    .slice(0, -1)
    .map((line) => Object.fromEntries(line.split('\t').map((value, at) => [Object.keys(FIELDS)[at], value])));
}

test('tshark decodes the set-up, a move, a fault and the end, and finds only the frame that was spoiled', async () => {
  const homeOffset = { index: 0x607c, subindex: 0, bytes: 4, value: 0x12345678 };
  const session = new Session(({ configuration }) => (configuration.devices[0].startup = [homeOffset]));
  const capture = (session.bus.capture = []);
  session.connect();
  session.next('ready');
  session.findTimeOrigin();
  session.cruise();
  session.servos[0].axis.fail(FAULT_CODE.overcurrent);
  session.next('fault');
  const cyclic = capture.at(-1);
  session.line.close();
  await session.ended();

  const frames = decode([...capture, { ...cyclic, bytes: cyclic.bytes.subarray(0, 50) }]);
  expect(frames.pop().complaint).toMatch(/Malformed/);
  expect(frames).toHaveLength(2 * session.bus.frames);
  expect(frames.filter(({ complaint, protocols }) => complaint || !protocols.includes('ecatf:ecat'))).toEqual([]);

  const numbers = (text) => text.split(',').map(Number);
  const sdos = frames.filter(({ sdoIndex }) => sdoIndex);
  expect(sdos.map(({ sdoIndex }) => Number(sdoIndex))).toEqual(
    expect.arrayContaining([0x1600, 0x1a00, 0x1c12, 0x60c2]),
  );
  expect(Number(sdos.find(({ sdoIndex }) => Number(sdoIndex) === homeOffset.index).sdoData)).toBe(homeOffset.value);
  const { commands, counters } = frames[capture.indexOf(cyclic)];
  expect(numbers(commands)).toEqual([COMMAND.FRMW, COMMAND.LRW, ...Array(4).fill(COMMAND.FPRD)]);
  expect(numbers(counters)).toEqual([4, 12, 1, 1, 1, 1]);
});
