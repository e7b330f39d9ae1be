// The real bridge on the real clock, against emulated drives that answer at once: how late it wakes, with and without
// real-time priority, while an axis goes to and fro. Then it is frozen in mid-move, as by a stall of the computer.
// Usage: node test/bench/ethercat-lateness.js [SECONDS]. Priority needs root.
import { buildBridge } from '../../.config/scripts/bridge.js';
import { configurationOf, wiringOf } from '../../core/drives/ethercat/configuration.ts';
import { BridgeProcess } from '../emulators/ethercat/bridge-process.js';
import { emulatedBus } from '../emulators/ethercat/machine.js';
import { onEthercat } from '../support/ethercat-profiles.js';
import { smallMill } from '../support/klipper-profiles.js';

const SECONDS = Number(process.argv[2] ?? 20);
/** The emulator and its tap stall as the bridge does, and must not end the measurement. */
const ALLOWED_GAP_SECONDS = 0.15;
const FREEZE_MS = 400;
/** Out and back, from rest to rest, with each jerk for so long. */
const JERKS = [100, -100, -100, 100, -100, 100, 100, -100];
const SPAN_SECONDS = 0.125;
const AHEAD_SECONDS = 0.6;
const now = () => performance.now() / 1000;

function* toAndFro(start, position) {
  let [p, v, a] = [position, 0, 0];
  for (let span = 0, t = SPAN_SECONDS; ; span++) {
    const j = JERKS[span % JERKS.length];
    yield { start: start + span * t, duration: t, joints: [p, v, a, j, ...Array(12).fill(0)] };
    [p, v, a] = [p + t * (v + t * (a / 2 + (t * j) / 6)), v + t * (a + (t * j) / 2), a + t * j];
  }
}

async function measure(period, asRoot) {
  const profile = onEthercat({ ...smallMill(), period, homeSwitches: false });
  const { bus, servos } = emulatedBus(profile, now());
  const bridge = new BridgeProcess(profile.connection.interface, { isLockStep: false, asRoot });
  const order = (message) => bridge.write(Buffer.from(`${JSON.stringify(message)}\n`));
  const allowances = { watchdog: 1, maxMissedCycles: Math.round(ALLOWED_GAP_SECONDS / period) };
  order({ configure: { ...configurationOf(wiringOf(profile), false), ...allowances } });
  bridge.flush();
  const heard = {};
  let frozenAt;
  let [unfinished, spans, fedUntil, measured] = ['', undefined, 0, undefined];
  for (let frame; (frame = bridge.nextFrame());) {
    bridge.reply(bus.pass(frame, Math.max(now(), bus.time)));
    if (bus.frames % 16 !== 0) continue;
    const lines = (unfinished + bridge.read()).split('\n');
    unfinished = lines.pop();
    for (const line of lines) Object.assign(heard, JSON.parse(line));
    if (heard.fault) bridge.endInput();
    if (heard.ready && heard.report && !heard.fault) {
      spans ??= toAndFro(heard.report.time + AHEAD_SECONDS / 2, heard.ready.position[0]);
      for (let span; fedUntil < heard.report.time + AHEAD_SECONDS; fedUntil = span.start + span.duration) {
        order({ span: (span = spans.next().value) });
      }
      order('alive');
      if (heard.report.time > SECONDS && !measured) {
        [measured, frozenAt] = [heard.statistics, servos[0].received.length - 1];
        bridge.child.kill('SIGSTOP');
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FREEZE_MS);
        bridge.child.kill('SIGCONT');
      }
    }
    bridge.flush();
  }
  for (const line of (unfinished + bridge.read()).split('\n').filter(Boolean)) Object.assign(heard, JSON.parse(line));
  bridge.dispose();
  await bridge.exited;
  if (!measured) throw new Error(`The bridge stopped after ${heard.report?.time} s: ${JSON.stringify(heard.fault)}`);
  return { ...heard, statistics: measured, received: servos[0].received.slice(frozenAt) };
}

/** The upper end of the bin that holds it, in µs. */
function quantile({ lateness, cycles }, share) {
  let count = 0;
  return 2 ** lateness.findIndex((inBin) => (count += inBin) >= share * cycles);
}

buildBridge();
for (const period of [0.001, 0.00025]) {
  for (const asRoot of process.getuid() === 0 ? [false, true] : [false]) {
    const { realTime, statistics, fault, received } = await measure(period, asRoot);
    const { cycles, missedCycles, worstLateness, allocations } = statistics;
    const granted = Object.keys(realTime).filter((name) => realTime[name]);
    console.log(`${period * 1e6} µs, ${cycles} cycles, granted: ${granted.join(', ') || 'nothing'}`);
    const quantiles = [0.5, 0.99, 0.999].map((share) => `${100 * share} % under ${quantile(statistics, share)} µs`);
    console.log(`  lateness: ${quantiles.join(', ')}, worst ${(worstLateness * 1e6).toFixed(0)} µs`);
    console.log(
      `  missed cycles: ${((100 * missedCycles) / (cycles + missedCycles)).toFixed(2)} %; allocations: ${allocations}`,
    );
    const largestStep = Math.max(
      ...received.slice(1).map(({ target }, index) => Math.abs(target - received[index].target)),
    );
    console.log(
      `  frozen for ${FREEZE_MS} ms: stopped for ${fault.cause}, with no target over ${largestStep} counts from the last`,
    );
  }
}
