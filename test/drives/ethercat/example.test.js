import { readFileSync } from 'node:fs';
import { afterEach, expect, test } from 'vitest';
import { adviceOn } from '../../../core/machine/profile-advice.ts';
import { readProfile } from '../../../core/machine/read-profile.ts';
import { endRigs, EthercatRig } from '../../support/ethercat-rig.js';

afterEach(endRigs);

test("the manual's example profile draws no advice, connects and homes", () => {
  const manual = readFileSync(new URL('../../../docs/drives.md', import.meta.url), 'utf8');
  const [, json] = /^## EtherCAT.*?^```json\n(.*?)^```/ms.exec(manual);
  const profile = readProfile(json);
  expect([...adviceOn(profile)]).toEqual([]);
  const rig = new EthercatRig(profile, { iron: { position: [-1, -1, -1, 0] } }).home();
  expect(rig.errorFrom()).toBeLessThan(0.01);
});
