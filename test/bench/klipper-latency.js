// How long the motors of the emulated Klipper board go on at full speed, at every phase of the drive's batches.
import { holdFor } from '../support/presets.js';
import { lastAtRate, readyRig, stepTimesOf } from '../support/klipper-rig.js';

const RATE = 4000;
/** So sharp that the steps show the start of braking within a few milliseconds. */
const sharp = (_, { joints }) => joints.forEach((joint) => (joint.maxJerk = 1e6));

function jogging(rig) {
  rig.send('jogStart', { axis: 0, direction: -1, speed: 20 });
  holdFor(rig, 0, 0.39);
}

function cutting(rig) {
  rig.start('G21 M3 S10000\nG1 X-90 F1200\nM2');
  rig.until(({ speed }) => speed > 19.9);
}

const CASES = [
  ['a jog is released', jogging, (rig) => rig.send('jogEnd'), 0.15],
  ["a jog's last renewal", jogging, (rig) => rig.send('jogRenew', { axis: 0 }), 0.15],
  ['feed hold', cutting, (rig) => rig.send('feedHold'), 0.25],
  ['Stop', cutting, (rig) => rig.send('stop'), 0.25],
  ['the door opens', cutting, (rig) => rig.iron.setDoorOpen(true), 0.25],
  ['the emergency stop', cutting, (rig) => rig.iron.setEmergencyStop(true), 0.005],
  ['the cable is pulled', cutting, (rig) => rig.cable.pull(), 0.5],
];

for (const [name, move, interrupt, allowed] of CASES) {
  const milliseconds = Array.from({ length: 10 }, (_, phase) => {
    const rig = readyRig(sharp);
    const times = stepTimesOf(rig, 0);
    rig.wait(0.2);
    move(rig);
    rig.wait(0.002 * phase);
    const from = rig.clock.now();
    interrupt(rig);
    rig.wait(0.6);
    rig.cable.catchUp();
    return Math.round(1000 * (lastAtRate(times, RATE) - from));
  });
  console.log(`${name}: braking after ${Math.min(...milliseconds)} to ${Math.max(...milliseconds)} ms`);
  if (!(Math.max(...milliseconds) <= 1000 * allowed)) process.exitCode = 1;
}
