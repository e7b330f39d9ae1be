import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listInterfaces } from '../../core/drives/ethercat/list-interfaces.ts';
import { bridgeOutsideAppImage } from '../../core/service/bridge-copy.ts';
import { BRIDGE } from '../emulators/ethercat/namespace.js';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { Screen } from './screen.ts';
import { startTestService } from './test-service.ts';

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode: 0o755 });
}

test('wired ports are listed with or without an address, the likeliest first', async () => {
  const folder = temporaryFolder();
  const up = { type: 1, flags: '0x1003', carrier: 1 };
  const ports = {
    eno1: { ...up, device: '' },
    eno2: { ...up, device: '', master: '' },
    enp10s0: { type: 1, flags: '0x1002', device: '' },
    enp2s0: { ...up, device: '' },
    enp3s0: { ...up, carrier: 0, device: '' },
    br0: up,
    lo: { ...up, type: 772 },
    wlan0: { ...up, device: '', phy80211: '' },
  };
  for (const [name, files] of Object.entries(ports)) {
    for (const [file, text] of Object.entries(files)) write(join(folder, name, file), `${text}\n`);
  }
  write(join(folder, 'bonding_masters'), '');
  const addresses = { eno1: [{ address: '192.0.2.7' }], enp2s0: [{ address: 'fe80::1' }, { address: '169.254.3.4' }] };
  expect((await listInterfaces(folder, addresses)).map(Object.values)).toEqual([
    ['enp2s0', 'up', false, false],
    ['enp3s0', 'noCable', false, false],
    ['enp10s0', 'down', false, false],
    ['eno1', 'up', true, false],
    ['eno2', 'up', true, false],
    ['br0', 'up', false, true],
  ]);
});

test('a scan says what is missing: the bridge, the port, or the capability', async () => {
  const bridge = join(temporaryFolder(), 'bridge');
  vi.stubEnv('FAIRPATH_ETHERCAT_BRIDGE', bridge);
  onTestFinished(() => void vi.unstubAllEnvs());
  const screen = await Screen.connect((await startTestService()).url);
  const scan = (port: string) => screen.request({ type: 'scanBus', interface: port });

  expect(await scan('lo')).toContain(`The EtherCAT bridge is not at ${bridge}`);
  // In a network namespace of its own, which has nothing but its loopback.
  write(bridge, `#!/bin/sh\nexec unshare -rn setpriv --bounding-set -net_raw '${BRIDGE}'\n`);
  expect(await scan('enp2s0')).toContain('no network port named enp2s0');
  expect(await scan('lo')).toContain(`sudo setcap cap_net_raw,cap_sys_nice,cap_ipc_lock+ep ${bridge}`);
  expect(await scan('lo; reboot')).toContain('name of a network port');
});

test('the bridge is copied out of an AppImage, and the copy is replaced only by another version', () => {
  const [mount, data] = [temporaryFolder(), temporaryFolder()];
  const bridge = join(mount, 'dist', 'bridge');
  write(bridge, 'first');
  const outside = (APPDIR?: string): string => bridgeOutsideAppImage(bridge, data, { APPDIR });
  expect([outside(), outside(mount.slice(0, -1))]).toEqual([bridge, bridge]);

  const copy = outside(mount);
  const { ino, mode } = statSync(copy);
  expect([copy, mode & 0o777, statSync(outside(mount)).ino]).toEqual([join(data, 'bridge'), 0o700, ino]);
  write(bridge, 'second');
  expect(readFileSync(outside(mount), 'utf8')).toBe('second');
});
