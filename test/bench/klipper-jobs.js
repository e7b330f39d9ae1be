// Real jobs and an hour of cutting on the emulated Klipper boards, through a noisy line and stalls of 100 ms.
// usage: node test/bench/klipper-jobs.js [PROGRAM|hour]...
import { onAvr, onKlipper, writtenPreset } from '../support/klipper-profiles.js';
import { klipperRig, watchSteps } from '../support/klipper-rig.js';
import { REAL_PROGRAMS, sharedProgram } from './support/figures.js';

/** Each circle takes 7.5 s, and each tenth is followed by a rest. */
const HOUR = `G21 G90 G0 X20 Y0 Z0
M3 S10000
o1 repeat [32]
o2 repeat [10]
G2 I-20 Z-1 F1000
G1 Z0
o2 endrepeat
G4 P37
o1 endrepeat
M2`;

const names = process.argv.length > 2 ? process.argv.slice(2) : [...REAL_PROGRAMS, 'hour'];
for (const [index, name] of names.entries()) {
  const model = index % 2 === 1 && name !== 'hour' ? 'avr' : 'stm32';
  const written = { ...writtenPreset('simulated-mill'), homeSwitches: false, toolSetter: undefined };
  for (const joint of written.joints) Object.assign(joint, { min: -1000, max: 1000, homing: { parkPosition: 0 } });
  const profile = (model === 'avr' ? onAvr : onKlipper)(written, ({ motors }) => {
    for (const motor of motors) motor.stepsPerMm = 160;
  });
  const cable = { seed: index + 1, faults: { drop: 0.0003, double: 0.0003, corrupt: 0.0003 } };
  const rig = klipperRig(profile, { board: { model, driftPpm: 200, startTicks: 2 ** 32 - 1e8 }, cable }).home();
  const tally = watchSteps(rig);
  rig.start(name === 'hour' ? HOUR : sharedProgram(name));
  const { outcome, reason, elapsed } = rig.finishWithStalls(3, 24 * 3600) ?? {
    outcome: 'refused',
    reason: rig.status.notice,
  };
  const { dropped, doubled, corrupted } = rig.cable.counts;
  console.log(
    `${name} on the ${model}: ${outcome}${reason ? ` (${reason})` : ''} after ${elapsed?.toFixed(0)} s; ` +
      `${tally.steps} steps, ${tally.late} off time, counts off by ${tally.excess.join(', ')}; ` +
      `${dropped + doubled + corrupted} bad bytes, at most ${rig.board.mostMovesQueued} moves queued`,
  );
  if (outcome !== 'finished' || tally.late > 0 || tally.excess.some(Boolean)) process.exitCode = 1;
}
