// Random commands and faults against a model that knows only what the operator has asked for, and what has happened to
// the machine. Every period is judged, from the simulator's own setpoints and outputs.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { machineCommandSchema } from '../../core/control/commands.ts';
import { mill } from '../support/machines.js';
import { delayedBy, Rig } from '../support/rig.js';

const TRAVEL = 12;
const PATH_TOLERANCE = 0.01;
/** That, and a period at the latching speed. */
const HOMING_ERROR = 0.05;
const UNHOMED_SPEED = 10;
/** Braking from top speed, with the time to plan it; or a tapped hole. */
const SETTLE_SECONDS = 0.6;
const RUNS = Number(process.env.MODEL_RUNS ?? 60);

const profileOf = (changes, jointChanges) =>
  mill(
    { period: 0.002, safeZ: 9, spindle: { maxRpm: 10_000, spinUpTime: 0.2 }, ...changes },
    {
      min: -TRAVEL,
      max: TRAVEL,
      homing: { order: 1, parkPosition: 0, seekSpeed: 60, latchSpeed: 20 },
      ...jointChanges,
    },
  );
const PROFILES = [
  profileOf({}),
  profileOf({
    toolChangePosition: { x: -8, y: -8, z: 10 },
    toolSetter: { x: 8, y: -8, z: -9, maxToolLength: 6 },
    automaticToolLength: true,
  }),
];

const PROGRAMS = [
  'M3 S5000\nM8\nG0 X5 Y5\nG1 Z-2 F1500\nG2 X-5 Y5 I-5\nG1 X0 Y0\nG0 Z5\nM2',
  'G0 Z3\nT1 M6\nM3 S3000\nG0 Z2\nG1 X8 F2000\nM0\nG1 X-8\nM1\nT2 M6\nM4 S2000\nG0 X0 Z1\nM30',
  'M3 S2000\nG0 X2 Z1\nG84 Z-2 R1 F2000\nG80\nG4 P0.1\nG91 G1 X3 F900\nY3\nX-3',
  'G0 X-10 Y-10 Z0\nG38.3 Z-6 F1200\nG0 Z4\nG10 L20 P1 Z4\nG1 X11 F3000',
];
const LINES = [
  'M3 S4000',
  'M5',
  'G0 X11',
  'G91 G0 Y7',
  'G90 G1 X-9 Z-9 F1500',
  'G0 X99',
  'T1 M6',
  'G55',
  'G38.2 Z-3 F900',
];
const PACE = { searchFeed: 20, touchFeed: 5, travelFeed: 50, backOff: 0.5 };

const { constantFrom: anyOf, boolean, integer } = fc;
const axis = anyOf(0, 1, 2);
const command = (type, fields = {}, weight = 1) => ({
  weight,
  arbitrary: fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true }),
});
const tool = integer({ min: 0, max: 2 });
const line = integer({ min: 1, max: 7 });
const COMMANDS = [
  command('home', {}, 2),
  command('homeHere'),
  command('jogStep', { axis, distance: anyOf(-30, -3, -0.01, 1, 30), speed: anyOf(5, 500) }, 5),
  command('jogStart', { axis, direction: anyOf(-1, 1), speed: anyOf(5, 500) }, 3),
  command('jogRenew', { axis }),
  command('jogEnd'),
  command('setWorkPosition', { axes: axis.map((one) => [one]), position: anyOf(-2, 0, 5) }),
  command('selectWorkSystem', { workSystem: anyOf('G54', 'G55') }),
  command('setWorkOffset', {
    workSystem: anyOf('G54'),
    offset: anyOf([0, 0, 0, 0], [3, -2, 1, 0]),
    rotation: anyOf(0, 20),
  }),
  command('undoOffsetChange'),
  command('mdi', { text: anyOf(...LINES), units: anyOf('mm') }, 3),
  command('runMacro', { name: anyOf('macro'), text: anyOf(...PROGRAMS) }),
  command('goTo', { place: anyOf('safeHeight', 'workZeroXY', 'workZero', 'park', 'toolChange') }, 2),
  command('traceOutline'),
  command('probe', {
    request: anyOf({ routine: 'toolLength' }, { routine: 'zPlate', pace: PACE, search: 9, thickness: 1 }),
  }),
  command('followHeightMap', { enabled: boolean() }),
  command('clearHeightMap'),
  command('setSpindle', { direction: anyOf('clockwise'), rpm: anyOf(3000) }),
  command('stopSpindle', {}, 2),
  command('setCoolant', { mist: boolean(), flood: boolean() }),
  command('setTools', {
    tools: anyOf([1, 2].map((number) => ({ number, offset: [0, 0, 0], diameter: 3, comment: '' }))),
  }),
  command('removeTool', { tool }),
  command('setToolInSpindle', { tool }),
  command('setStartLine', { line: fc.option(line, { freq: 2 }) }),
  command('confirmApproach', { line }, 2),
  command('cycleStart', {}, 16),
  command('feedHold', {}, 6),
  command('stop', {}, 2),
  command('setFeedOverride', { percent: anyOf(0, 40, 100, 200, 200) }),
  command('setRapidOverride', { percent: anyOf(0, 50, 100, 100) }),
  command('setSpindleOverride', { percent: anyOf(50, 100, 150) }),
  command('setSingleBlock', { enabled: boolean() }),
  command('setOptionalStop', { enabled: boolean() }),
  command('setBlockDelete', { enabled: boolean() }),
  command('setDialect', { dialect: anyOf(null, 'grbl') }),
  command('setMethod', { choice: anyOf(null, { method: 'du' }) }),
  command('confirmTool', { tool }, 5),
  command('resetAlarm', {}, 4),
];
const INPUTS = ['setEmergencyStop', 'setDoorOpen', 'setSpindleFault', 'setSpindleStall'];
const HAPPENINGS = [
  command('input', { setter: anyOf(...INPUTS) }, 5),
  command('release', {}, 8),
  command('slip', { displacement: anyOf([25, 0, 0, 0], [0, 0, -25, 0]) }),
  command('open', { text: anyOf(...PROGRAMS) }, 2),
];
const step = fc.record({ action: fc.oneof(...COMMANDS, ...HAPPENINGS), seconds: anyOf(0, 0.004, 0.05, 0.2, 0.7) });

const MAY_START_SPINDLE = ['cycleStart', 'mdi', 'runMacro', 'setSpindle'];
const MAY_MOVE = ['cycleStart', 'mdi', 'runMacro', 'home', 'jogStep', 'jogStart', 'goTo', 'traceOutline', 'probe'];
const AT_REST = ['unhomed', 'idle', 'held', 'paused', 'toolChange', 'alarm'];

class Model {
  isHomed = true;
  isHoming = false;
  isEmergencyStopped = false;
  isStalled = false;
  hasSlipped = false;
  mayMoveUntil = -Infinity;
  mayStartSpindle = false;
  wasTurning = false;

  constructor(rig, seen) {
    this.rig = rig;
    this.seen = seen;
    this.last = rig.drive.read().commanded.position;
  }

  act({ type, ...fields }) {
    const { rig } = this;
    if (type === 'open') rig.controller.loadProgram(fields.text);
    else if (type === 'release') this.release();
    else if (type === 'slip') this.slip(fields.displacement);
    else if (type === 'input') this.raise(fields.setter);
    else if (rig.send(type, fields) === undefined) this.accept(type);
    this.judge(0);
  }

  accept(type) {
    this.seen.add(type);
    if (MAY_MOVE.includes(type)) this.mayMoveUntil = Infinity;
    if (MAY_START_SPINDLE.includes(type)) this.mayStartSpindle = true;
    if (type === 'home') [this.isHomed, this.isHoming] = [false, true];
    if (type === 'stop' || type === 'feedHold') this.halt();
  }

  halt() {
    this.mayMoveUntil = Math.min(this.mayMoveUntil, this.rig.clock.now() + SETTLE_SECONDS);
    this.mayStartSpindle = false;
  }

  raise(setter) {
    const wasDoorOpen = this.rig.status.inputs.doorOpen;
    this.rig.drive[setter](true);
    if (setter === 'setDoorOpen' && !wasDoorOpen) this.halt();
    if (setter === 'setSpindleFault') this.mayStartSpindle = false;
    if (setter === 'setSpindleStall') this.isStalled = true;
    if (setter === 'setEmergencyStop') this.isEmergencyStopped = true;
    this.rig.controller.tick();
  }

  release() {
    // A tap that waits at the bottom for a stalled spindle must come out once that turns, even on the way into a hold.
    if (this.isStalled && this.rig.status.job && Number.isFinite(this.mayMoveUntil)) {
      this.mayMoveUntil = this.rig.clock.now() + SETTLE_SECONDS;
    }
    this.isStalled = false;
    for (const setter of INPUTS) this.rig.drive[setter](false);
    this.isEmergencyStopped = false;
  }

  /** Lost steps, which only a limit switch can find. */
  slip(displacement) {
    if (this.hasSlipped || this.isHoming) return;
    this.rig.drive.slip(displacement);
    this.hasSlipped = true;
  }

  judge(period) {
    const { status, drive, clock } = this.rig;
    const { commanded, outputs, fault } = drive.read();
    const stride = Math.max(...commanded.position.map((value, index) => Math.abs(value - this.last[index])));
    const isMoving = commanded.velocity.some((value) => value !== 0);
    const isTurning = outputs.spindle.direction !== 'off';
    const check = (holds, rule) =>
      holds || expect.fail(`${rule}: ${status.state} at ${clock.now()} s; ${status.notice}`);
    this.seen.add(status.state).add(status.manual?.name);

    check(!fault?.includes('The control stopped'), 'no command makes the control fail');
    if (this.isEmergencyStopped) check(status.state === 'alarm', 'an emergency stop is an alarm');
    if (status.state === 'alarm') {
      check(!isMoving && !isTurning && (stride === 0 || !this.wasInAlarm), 'nothing moves or turns in an alarm');
      this.isHomed = this.isHoming = false;
    } else if (this.isHoming && status.state !== 'homing') {
      [this.isHomed, this.isHoming] = [status.homed, false];
      this.hasSlipped &&= !status.homed;
    } else if (!this.isHoming) {
      check(status.homed === this.isHomed, 'only homing makes the position known');
      const isInside = (position, slack) => position.every((value) => Math.abs(value) <= TRAVEL + slack);
      check(!this.isHomed || isInside(commanded.position, PATH_TOLERANCE), 'soft limits hold');
      check(!this.isHomed || this.hasSlipped || isInside(drive.truePosition, HOMING_ERROR), 'they hold in truth');
      check(this.isHomed || !isMoving || status.state === 'jogging', 'only jogs move an unhomed machine');
      check(this.isHomed || stride <= UNHOMED_SPEED * period + 1e-9, 'unhomed jogs are slow');
    }
    check(!isMoving || clock.now() <= this.mayMoveUntil, 'nothing moves unasked');
    check(!isTurning || this.wasTurning || this.mayStartSpindle, 'the spindle never starts by itself');
    check(status.state !== 'toolChange' || status.actualRpm < 1, 'the spindle stands in a tool change');
    if (AT_REST.includes(status.state)) {
      check(!isTurning || !status.inputs.doorOpen || period === 0, 'no spindle turns behind an open door');
      [this.mayMoveUntil, this.mayStartSpindle] = [-Infinity, false];
    }
    [this.last, this.wasTurning, this.wasInAlarm] = [commanded.position, isTurning, status.state === 'alarm'];
  }

  wait(seconds) {
    const { clock, controller, profile } = this.rig;
    for (let time = 0; time < seconds; time += profile.period) {
      clock.advance();
      controller.tick();
      this.judge(profile.period);
    }
  }
}

it('fires every command that there is', () => {
  const fired = COMMANDS.map(({ arbitrary }) => machineCommandSchema.parse(fc.sample(arbitrary, { seed: 1 })[0]).type);
  expect(fired.toSorted()).toEqual(machineCommandSchema.options.map(({ shape }) => shape.type.value).toSorted());
});

it('keeps every safety rule under random commands and faults', { timeout: 2000 * RUNS }, () => {
  const seen = new Set();
  const steps = fc.array(step, { minLength: 1, maxLength: 120, size: 'max' });
  const property = fc.property(
    anyOf(0, 1),
    anyOf(0, 0.02),
    anyOf(...PROGRAMS),
    steps,
    (machine, delay, text, script) => {
      const rig = new Rig({ profile: PROFILES[machine], wrapPlanner: delayedBy(() => delay) });
      rig.controller.loadProgram(text);
      rig.drive.setTool(1);
      const model = new Model(rig, seen);
      for (const { action, seconds } of script) {
        model.act(action);
        model.wait(seconds);
        // An alarm refuses nearly everything, so an operator mostly sees to it soon.
        if (rig.status.homed || seconds !== 0.7) continue;
        for (const type of ['release', 'resetAlarm', 'home']) model.act({ type });
        model.wait(2);
      }
    },
  );
  fc.assert(property, { seed: Number(process.env.MODEL_SEED ?? 5), numRuns: RUNS, endOnFailure: RUNS > 100 });
  const states = ['unhomed', 'homing', 'jogging', 'starting', 'running', 'holding', 'stopping', ...AT_REST];
  const routines = ['Returning to the job', 'Tracing the outline', 'Going to work zero'];
  expect([...states, ...routines, 'confirmTool', 'probe'].filter((name) => !seen.has(name))).toEqual([]);
});
