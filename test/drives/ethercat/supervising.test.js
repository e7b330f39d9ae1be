// The service's side of the bridge's process, with shell scripts in its place.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { VirtualClock } from '../../../core/control/clock.ts';
import { BusClock } from '../../../core/drives/ethercat/bus-clock.ts';
import { attachDrive } from '../../../core/service/motion/drives.ts';
import { onEthercat } from '../../support/ethercat-profiles.js';
import { smallMill } from '../../support/klipper-profiles.js';

const say = (notice) => `echo '${JSON.stringify(notice)}'`;
const HELLO = `${say({ hello: { version: 1, bridge: '9.9' } })}; read order`;
const LISTEN = 'cat >> "$0.heard"';
const REST = [0, 0, 0, 0];
const READY = [
  say({ ready: { turn: 0, time: 0, position: REST } }),
  say({ report: { time: 0, commanded: REST, actual: REST, inputs: 0, outputs: [], servos: [] } }),
].join('; ');

let folder, path, attachment, clock;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'fairpath bridge-'));
  path = join(folder, 'bridge');
  vi.stubEnv('FAIRPATH_ETHERCAT_BRIDGE', path);
});

afterEach(async () => {
  await attachment?.close();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

/** Returns the status once the drive is no longer connecting. The drive's clock stands still meanwhile. */
async function connect(script, mode = 0o755) {
  if (script !== undefined) writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode });
  clock = new VirtualClock(0.01);
  attachment = attachDrive(onEthercat(smallMill()), clock);
  attachment.connect();
  while (attachment.drive.read().link.state === 'connecting') await sleep(2);
  return attachment.drive.read();
}

test.each([
  ['is missing', undefined, /^The EtherCAT bridge is not at .*bridge\. Install .*"npm run build:bridge"/],
  ['is of another version', `${say({ hello: { version: 7 } })}; ${LISTEN}`, /speaks version 7 .* Fairpath version 1/],
  ['is another program', `echo Usage: frobnicate; ${LISTEN}`, /something unreadable, "Usage: frobnicate"/],
  [
    'dies',
    `${HELLO}; echo 'out of luck' >&2; exit 101`,
    /^The EtherCAT bridge has died \(exit code 101: out of luck\)/,
  ],
  [
    'lacks the capability',
    `${HELLO}; ${say({ fault: { cause: 'noPermission', isFatal: true, turn: 0 } })}`,
    /Run "sudo setcap cap_net_raw,cap_sys_nice,cap_ipc_lock\+ep '\/.* bridge-.*\/bridge'" in a terminal$/,
  ],
])('says so when the bridge %s', async (_, script, fault) => {
  expect(await connect(script)).toMatchObject({ link: { state: 'lost' }, fault: expect.stringMatching(fault) });
});

test('says so when the bridge cannot be run, or this is not Linux', async () => {
  expect((await connect(HELLO, 0o644)).fault).toMatch(/could not be started \(EACCES\)\. Make that file executable$/);
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  expect((await connect()).fault).toMatch(/^EtherCAT needs Linux/);
});

test('remarks on what the system has not granted', async () => {
  const realTime = { hasPriority: false, hasLockedMemory: false, hasRealTimeKernel: false, isLockStep: false };
  const { link } = await connect(`${HELLO}; ${say({ realTime })}; ${READY}; ${LISTEN}`);
  expect(link).toMatchObject({ state: 'connected', firmware: 'EtherCAT bridge 9.9', bus: { realTime } });
  expect(link.remarks).toEqual([
    expect.stringMatching(/no real-time priority and no locked memory.*setcap/),
    expect.stringMatching(/PREEMPT_RT/),
  ]);
});

test("gives up on a bridge that hangs, but does not blame it for the service's own stall", async () => {
  await connect(`${HELLO}; ${READY}; ${LISTEN}`);
  const { drive } = attachment;
  while ((drive.read(), !drive.link.isRunning)) await sleep(2);
  clock.advance(500);
  expect(drive.read().fault).toBeUndefined();
  for (let tick = 0; tick < 50; tick++, drive.read()) clock.advance();
  expect(drive.read()).toMatchObject({ link: { state: 'lost' }, fault: expect.stringMatching(/bridge has hung/) });
  await attachment.close();
  expect(readFileSync(`${path}.heard`, 'utf8')).toMatch(/^("alive"\n){10,}$/);
});

test("the estimate of the bus's clock outlasts late reports, and comes down to a bus that has fallen behind", () => {
  const busClock = new BusClock();
  const hear = (from, to, hostTimeOf) => {
    for (let time = from; time < to; time += 0.002) busClock.hear(time, hostTimeOf(time));
  };
  hear(0, 1, (time) => 100 + time);
  hear(1, 2, () => 110);
  expect(busClock.at(110)).toBeCloseTo(10, 2);
  hear(9.9, 12, (time) => 100.1 + time);
  expect(busClock.at(112.1)).toBeCloseTo(12, 3);
});
