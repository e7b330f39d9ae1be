// An operator who presses anything, a few milliseconds apart, so that commands meet the board in every phase.
import { expect } from 'vitest';
import { seededRandom } from '../../support/hostile-paths.js';
import { grblMill, homedRig } from './rig.js';

const PROGRAMS = [
  'M3 S8000\nM8\nG0 X0 Y0 Z0\nG1 X2 F1800\nG3 X2 Y-2 J-1\nG4 P0.05\nG1 X0\nG61.1 Y-1\nX1\nM9\nM5',
  'G0 X0 Y0 Z0\nG38.3 Z-3 F900\nG0 Z0\nM3 S3000\nG83 X1 R-0.2 Z-0.8 Q0.3 F1200\nG80 M0\nG0 Z0\nM2',
];
const BUSY = ['starting', 'running', 'holding', 'stopping', 'jogging', 'homing', 'connecting'];

/** Throws unless the screen and the iron agree whenever the machine has come to rest. */
export function monkeyWith({ seed, firmware, presses, isLaser = false, faults }) {
  const random = seededRandom(seed);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const rig = homedRig({
    firmware,
    profile: grblMill(isLaser ? { laser: { fullPowerS: 10_000 } } : {}),
    board: { build: 'VM+' },
    cable: { seed, latency: pick(0.0005, 0.008) },
    iron: { touchPlate: { min: [-0.5, -0.5, -9], max: [0.5, 0.5, -1.5] } },
  });
  const { iron } = rig;
  rig.cable.faults = faults ?? {};

  function settle() {
    iron.setDoorOpen(false);
    rig.cable.faults = {};
    rig.carryOut(pick('feedHold', 'stop'));
    rig.wait(faults ? 3 : 0.8);
    rig.until(({ state }) => !BUSY.includes(state));
    const { state, notice, homed, machinePosition, spindle, coolant } = rig.status;
    if (!faults) expect(state, notice).not.toBe('alarm');
    const [place, { spindleOn, flood, laserDuty }] = [iron.truePosition, iron.outputs];
    rig.wait(0.1);
    if (rig.status.link.state === 'connected') {
      expect(iron.truePosition).toEqual(place);
      expect([spindleOn, flood, laserDuty]).toEqual([!isLaser && spindle.rpm > 0, coolant.flood, 0]);
    }
    if (homed) expect(machinePosition).toEqual(place.map((mm) => expect.closeTo(mm, 1.7)));
    else rig.recover();
    rig.cable.faults = faults ?? {};
  }

  const start = () => {
    rig.controller.loadProgram(pick(...PROGRAMS.slice(0, isLaser ? 1 : 2)));
    rig.send('cycleStart');
  };
  const press = (button) => [true, false].forEach((isPressed) => iron.setButton(button, isPressed));
  // It moves a held tool until the drive has seen that. A command in that moment may rightly end in a fault.
  const pressStart = () => {
    rig.wait(0.4);
    press('start');
    rig.wait(0.4);
  };
  for (let count = 0; count < presses; count++) {
    pick(
      ...[start, start, start, start, start, start],
      () => rig.send('feedHold'),
      () => rig.send('stop'),
      () => rig.send('jogStep', { axis: pick(0, 1, 2), distance: pick(0.001, 0.1, 1), speed: 30 }),
      () => rig.send('jogStart', { axis: pick(0, 1), direction: pick(-1, 1), speed: 20 }),
      () => rig.send('jogEnd'),
      () => rig.send('setFeedOverride', { percent: pick(0, 73, 100, 200) }),
      () => rig.send('setRapidOverride', { percent: pick(0, 50, 100, 100) }),
      () => rig.send('setSpindleOverride', { percent: pick(50, 100, 117) }),
      () => rig.send('setSingleBlock', { enabled: random() < 0.3 }),
      () => rig.send('setCoolant', { mist: false, flood: random() < 0.5 }),
      () => rig.send(pick('setSpindle', 'stopSpindle'), { direction: 'clockwise', rpm: 4000 }),
      () => iron.setDoorOpen(random() < 0.2),
      () => press('hold'),
      pressStart,
      () => rig.stall(0.1),
      () => random() < 0.5 && settle(),
    )();
    if (!faults)
      expect(rig.status.notice ?? '').not.toMatch(/board (refused|never)|not where|other than|control stopped/);
    rig.wait(0.4 * random() ** 3);
  }
  settle();
  // 4 is for a probing move that is resumed with the probe touching.
  if (!faults) expect([rig.board.alarms.filter((alarm) => alarm !== 4), rig.board.counts.lostBytes]).toEqual([[], 0]);
  return rig;
}
