import { expect, test } from 'vitest';
import { VirtualClock } from '../../../core/control/clock.ts';
import { inspectGrbl } from '../../../core/drives/serial/inspect-grbl.ts';
import { inspectKlipper } from '../../../core/drives/serial/inspect-klipper.ts';
import { readProfile } from '../../../core/machine/read-profile.ts';
import { GRBL_MILL, IRON, KLIPPER_MILL } from '../../conformance/machines.ts';
import { emulatedMachine } from '../../emulators/pty-machines.js';
import { VirtualCable } from '../../emulators/virtual-line.js';

const INPUTS = [
  { name: 'X home', pin: '^PA3' },
  { name: 'Emergency stop', pin: '^PA5' },
  { name: 'Probe', pin: '^!PA4' },
];

function bench(written, options) {
  const clock = new VirtualClock(0.005);
  return { clock, ...emulatedMachine(readProfile(JSON.stringify(written)), clock, { iron: IRON, ...options }) };
}

function inspected(inspector, { clock, cable }, inputs) {
  let sent = '';
  const inspection = inspector({ baud: 115_200, inputs }, clock, () => {
    const line = cable.open();
    const { write } = line;
    return Object.assign(line, { write: (bytes) => ((sent += String.fromCharCode(...bytes)), write(bytes)) });
  });
  for (; clock.now() < 60; clock.advance()) {
    const { done, value } = inspection.next();
    if (done) return { found: value, sent };
  }
  throw new Error('The test does not end');
}

const activeIn = ({ switches }) => switches.filter(({ isActive }) => isActive).map(({ name }) => name);

test.each(['grbl', 'grblHAL', 'FluidNC'])('a %s board is named and listed, and is only asked', (firmware) => {
  const machine = bench(GRBL_MILL, { firmware, iron: { ...IRON, position: [-10, -10, -9, 0] } });
  const { found, sent } = inspected(inspectGrbl, machine);
  expect(found).toMatchObject({ firmware: expect.stringMatching(new RegExp(`^${firmware} v?\\d`, 'i')), remarks: [] });
  expect(found.listing).toContain('$110=3000');
  expect(activeIn(found)).toEqual(['Probe']);
  expect(sent.replaceAll('?', '')).toBe('$I\n$$\n');
  expect(machine.cable.open().state.name).toBe('open');
});

test("a Klipper board's switches are read, and it is left as it was found", () => {
  const machine = bench(KLIPPER_MILL);
  machine.iron.setEmergencyStop(true);
  const { found } = inspected(inspectKlipper, machine, [...INPUTS, { name: 'Door', pin: 'gpio4' }]);
  expect(found).toMatchObject({ firmware: expect.stringMatching(/^Klipper .* on stm32/) });
  expect(found.remarks).toEqual(['Door: this board has no pin gpio4.']);
  expect(activeIn(found)).toEqual(['Emergency stop']);
  machine.iron.setEmergencyStop(false);
  const again = inspected(inspectKlipper, machine, INPUTS).found;
  expect([again.remarks, again.switches.length, activeIn(again)]).toEqual([[], 3, []]);
  expect(machine.iron.outputs).toMatchObject({ spindleOn: false, flood: false });
});

test('the wrong firmware is named, or the baud rate is', () => {
  expect(inspected(inspectKlipper, bench(GRBL_MILL)).found).toContain('The board runs Grbl, not Klipper');
  expect(inspected(inspectGrbl, bench(KLIPPER_MILL)).found).toMatch(/115200 baud\. Check .* its firmware is GRBL/);
  const saying = (text) => {
    const clock = new VirtualClock(0.005);
    const output = [{ time: 0, bytes: Buffer.from(text) }];
    const device = { receive() {}, runUntil() {}, takeOutput: () => (clock.now() > 0 ? output.splice(0) : []) };
    return inspected(inspectGrbl, { clock, cable: new VirtualCable(clock, device) }).found;
  };
  expect(saying('Marlin 2.1.2\n')).toContain('The board says "Marlin 2.1.2", so its firmware is not GRBL');
  expect(saying("Grbl 0.9j ['$' for help]\r\n")).toContain('The board has Grbl 0.9j');
  expect(saying('')).toContain('Nothing answers at 115200 baud');
});
