// A day's job through the controller and the simulator on a virtual clock, with random holds and overrides.
// Usage: node test/bench/endurance-simulated.js [BLOCKS [SEED [STALL_SECONDS]]]. It exits with 1 if a check fails.
// The planner answers late by a seeded 5 to 60 ms, and once in a hundred times by STALL_SECONDS: 8 provokes underruns.
import { VirtualClock } from '../../core/control/clock.ts';
import { Controller } from '../../core/control/controller.ts';
import { PlanningDesk } from '../../core/control/planning.ts';
import { FRESH_WORK_STATE } from '../../core/control/work-state.ts';
import { Simulator } from '../../core/drives/simulator/simulator.ts';
import { PRESETS } from '../../core/machine/presets.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { releaseCopies } from '../../core/service/garbage.ts';
import { seededRandom } from '../support/hostile-paths.js';
import { surfacingRows } from '../support/surfacing.js';
import { check, inMegabytes, numberArguments, print } from './support/figures.js';
import { SetpointJudge } from './support/setpoint-judge.js';

const [BLOCKS, SEED, STALL_SECONDS] = numberArguments({ BLOCKS: 10_000_000, SEED: 1, STALL_SECONDS: 0.5 });
/** As on the motion thread. */
const PERIODS_A_TICK = 2;
const TICKS_A_STATUS = 16;
const MEAN_SECONDS_BETWEEN_COMMANDS = 20;
/** After a command or a wait, the tool may stand this long for its first window. */
const START_SECONDS = 1;
const MEMORY_SAMPLES = 25;
/** Compiled code and the buffers' high-water marks settle in the first samples. */
const WARM_SAMPLES = 2;
const MAX_GROWTH_BYTES = 4e6;

const profile = readProfile(PRESETS.get('simulated-mill'));
const random = seededRandom(SEED);
const between = (low, high) => low + (high - low) * random();
const clock = new VirtualClock(profile.period);
const counts = { holds: 0, overrides: 0, windows: 0, lateWindows: 0, standstills: 0 };

function liveBytes() {
  // Twice, since the first collection only marks the arrays' memory for release.
  for (let pass = 0; pass < 2; pass++) releaseCopies(Infinity);
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** Answers in order, as the worker does. */
class LatePlanner {
  isUrgent = false;
  #desk = new PlanningDesk(profile);
  #freeAt = 0;

  ask(request) {
    const delay = random() < 0.01 ? STALL_SECONDS : between(0.005, 0.06);
    const due = (this.#freeAt = Math.max(this.#freeAt, clock.now()) + delay);
    const reply = this.#desk.answer(request);
    if (request.type === 'window') counts.windows++;
    this.isUrgent = request.window?.urgent ?? false;
    return {
      get reply() {
        return clock.now() >= due ? reply : undefined;
      },
    };
  }
}

/** A window that comes after its hand-over finds the tool already braking for want of it. An override's is asked again. */
class WatchedSimulator extends Simulator {
  follow(...motion) {
    const isTaken = super.follow(...motion);
    if (!isTaken && !planner.isUrgent) counts.lateWindows++;
    return isTaken;
  }
}

const text = Buffer.concat(Array.from(surfacingRows(BLOCKS), (row) => Buffer.from(row)));
const judge = new SetpointJudge(text, profile);
const planner = new LatePlanner();
const drive = new WatchedSimulator(profile, clock, {
  homed: true,
  position: [0, 0, 0, 0],
  onSetpoint: (position) => judge.add(position),
});
let result;
const controller = new Controller({
  workState: FRESH_WORK_STATE,
  profile,
  drive,
  planner,
  homed: true,
  onEvent: (event) => (result = event.type === 'jobEnded' ? event.result : result),
});

let excusedAt = 0;
let isStanding = false;
const memory = [];

function send(type, fields) {
  const refusal = controller.command({ type, ...fields });
  if (refusal !== undefined) throw new Error(`${type} was refused at ${clock.now().toFixed(3)} s: ${refusal}`);
  excusedAt = clock.now();
}

function observe({ state, job, notice }) {
  if (state === 'idle' && result === undefined) throw new Error(`The job did not start: ${notice}`);
  const awaitsPlanner = job?.waitingFor === 'planner';
  if (state !== 'running' || (job.waitingFor && !awaitsPlanner)) excusedAt = clock.now();
  const isStarved = awaitsPlanner && clock.now() - excusedAt > START_SECONDS;
  if (isStarved && !isStanding) counts.standstills++;
  isStanding = isStarved;
  if (job && job.line > (memory.length * BLOCKS) / MEMORY_SAMPLES && memory.length < MEMORY_SAMPLES) {
    memory.push(liveBytes());
    const figures = `${inMegabytes(memory.at(-1))} live, ${inMegabytes(process.memoryUsage.rss())} resident`;
    print(`Line ${job.line} at ${(clock.now() / 3600).toFixed(2)} h`, figures);
  }
}

/** False once the job has ended. */
function runFor(seconds) {
  for (const end = clock.now() + seconds; result === undefined && clock.now() < end;) {
    for (let tick = 0; tick < TICKS_A_STATUS; tick++) {
      clock.advance(PERIODS_A_TICK);
      controller.tick();
    }
    observe(controller.status());
  }
  return result === undefined;
}

function override(type, percent) {
  counts.overrides++;
  send(type, { percent: Math.round(percent) });
}

function intervene() {
  const choice = random();
  if (choice < 0.2) {
    counts.holds++;
    send('feedHold');
    while (controller.status().state === 'holding') runFor(0.03);
    if (runFor(between(0, 10))) send('cycleStart');
  } else if (choice < 0.25) {
    override('setFeedOverride', 0);
    if (runFor(between(0, 5))) override('setFeedOverride', 100);
  } else if (choice < 0.35) {
    // A knob that is turned.
    const [from, to] = [controller.status().feedPercent, between(30, 120)];
    for (let step = 1; step <= 10 && runFor(0.03); step++)
      override('setFeedOverride', from + ((to - from) * step) / 10);
  } else if (choice < 0.45) override('setRapidOverride', between(10, 100));
  else if (choice < 0.5) override('setSpindleOverride', between(50, 150));
  else override('setFeedOverride', random() < 0.05 ? 200 : between(10, 120));
}

console.log(`${BLOCKS} blocks, ${inMegabytes(text.length)}, on simulated-mill, seed ${SEED}`);
const cpuBefore = process.cpuUsage();
controller.loadProgram(text);
send('cycleStart');
while (runFor(-MEAN_SECONDS_BETWEEN_COMMANDS * Math.log(1 - random()))) intervene();

// The simulated joints lag their setpoints.
clock.advance(Math.round(1 / profile.period));
const { user, system } = process.cpuUsage(cpuBefore);
const { truePosition } = drive;
const endGap = Math.hypot(...judge.endPoint.map((value, axis) => value - truePosition[axis]));
const growth = Math.max(...memory.slice(WARM_SAMPLES)) - memory[WARM_SAMPLES];
print('Simulated time', `${(clock.now() / 3600).toFixed(2)} h, in ${((user + system) / 1e6).toFixed(0)} s of CPU`);
print('Holds, and changes of an override', `${counts.holds}, ${counts.overrides}`);
print('Windows, and fallbacks among them', `${counts.windows}, ${result.fallbacks}`);
check('Outcome', `${result.outcome} ${result.reason ?? ''}`, result.outcome === 'finished');
check('From the end point', `${endGap} mm`, endGap < 1e-9);
check('Underruns: late windows', counts.lateWindows, counts.lateWindows === 0);
check('Underruns: standstills for the planner', counts.standstills, counts.standstills === 0);
check('Setpoints off the path', `${judge.strays} of ${judge.count}`, judge.strays === 0);
for (const [limit, share] of Object.entries(judge.peakShares))
  check(`Share of ${limit}`, share.toFixed(4), share < 1.001);
check('Growth of live memory', inMegabytes(growth), growth < MAX_GROWTH_BYTES);
