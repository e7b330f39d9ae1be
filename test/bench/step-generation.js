// What it costs to turn three joints at 100,000 steps/s each into bytes for a Klipper board: generation, compression,
// queue accounting, encoding and framing. It is the drive's processor time, without the emulated board's.
import { MODELS } from '../emulators/klipper/models.js';
import { readyRig } from '../support/klipper-rig.js';

const SECONDS = 10;
const ALLOWED_SHARE = 0.25;
const FAST_BOARD = {
  constants: { ...MODELS.stm32.constants, MCU: 'stm32f446xx', CLOCK_FREQ: 180e6 },
  maxStepRate: 1.2e6,
};

/** At 1,000 steps/mm. No two axes are alike, and in the helix X and Y change speed all the time. */
const JOBS = {
  'a line': 'G1 X-1500 Y-1511 Z-1537 F10600',
  'a helix': 'G2 I-50 Z-2050 P10 F11500',
};

const processorSeconds = () => Object.values(process.threadCpuUsage()).reduce((sum, micros) => sum + micros) / 1e6;

function fast(connection, { joints }) {
  Object.assign(connection, { mcu: 'stm32f446', baud: 1_000_000 });
  for (const motor of connection.motors) motor.stepsPerMm = 1000;
  for (const joint of joints) Object.assign(joint, { min: -5000, max: 100, maxVelocity: 170 });
}

for (const [name, move] of Object.entries(JOBS)) {
  const rig = readyRig(fast, { board: FAST_BOARD, cable: { baud: 1_000_000 } });
  rig.start(`G21 M3 S1000\n${move}\nM2`);
  rig.until(({ speed, state }) => speed > 170 || state === 'idle');
  const steps = [0, 0, 0];
  rig.iron.onStep = (joint) => steps[joint]++;
  let busy = 0;
  for (const end = rig.clock.now() + SECONDS; rig.clock.now() < end;) {
    rig.clock.advance();
    rig.cable.catchUp();
    const start = processorSeconds();
    rig.drive.read();
    busy += processorSeconds() - start;
    rig.controller.tick();
  }
  if (rig.status.state !== 'running') throw new Error(rig.status.notice);
  const rates = steps.map((count) => Math.round(count / SECONDS));
  console.log(`${name}: ${rates.join(', ')} steps/s take ${((100 * busy) / SECONDS).toFixed(1)} % of one core`);
  if (busy / SECONDS >= ALLOWED_SHARE || Math.min(...rates) < 100_000) process.exitCode = 1;
}
