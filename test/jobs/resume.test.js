// A job is cut off at one checkpoint after another, and must each time go on exactly as it would have.
import { expect, test } from 'vitest';
import { machineCommandSchema } from '../../core/control/commands.ts';
import { prepareProgram } from '../../core/control/preflight.ts';
import { checkpointOf } from '../../core/jobs/checkpoint.ts';
import { differencesFrom, resumeOf } from '../../core/jobs/resume.ts';
import { readIncoming } from '../../core/service/server/incoming.ts';
import { mill } from '../support/machines.js';
import { Rig } from '../support/rig.js';

const profile = mill({ period: 0.004 }, { min: -20, max: 8 });
const touchPlate = { min: [-50, -50, -50], max: [50, 50, -1] };
const RUN = { machineName: 'mill', outcome: 'interrupted' };
/** A probe that is made again trips within a period of where it did. */
const TOLERANCE_MM = 0.05;

/** Every G10 here gives another result if it is read with the offsets that it has left behind. */
const PROGRAM = `G21 G90 G61.1 F3000
o1 sub
G91 G1 X#1
G90
o1 endsub
G10 L2 P1 X[#5221 + 2]
G38.2 Z-3 F600
G10 L20 P1 Z[#5422 - #5063]
G1 Z2 F3000
o2 repeat [2]
o1 call [1]
G10 L2 P1 Y[#5222 + 1]
G1 Y0
o2 endrepeat
T2 M6
G43 H2 G1 Z3
G10 L1 P2 Z[#5403 + 0.25]
o1 call [2]
G43 H2 G1 X0 Y1 Z2
M2`;
const TOOL = { number: 2, offset: [0, 0, 1], diameter: 3, comment: '' };

/** Runs the job as its operator would. Notes a checkpoint at each change, and where the tool is as it leaves each place. */
function operate(rig, stopsAfter = Infinity) {
  const [crashes, trail] = [[], []];
  let last;
  const look = () => {
    const { status } = rig;
    const { job } = status;
    if (!job) return;
    const place = `${job.line}/${job.pass ?? 1}`;
    if (place !== trail.at(-1)?.place) trail.push({ place });
    trail.at(-1).position = status.machinePosition;
    const key = JSON.stringify([place, status.offsets, status.tool, status.changedTools]);
    if (key === last) return;
    last = key;
    const { start } = rig.events.findLast((event) => event.start);
    const began = rig.events.find((event) => event.type === 'jobStarted').start;
    const checkpoint = checkpointOf({ profile, start, status, job }, crashes.length + 1);
    const { offsets, rotations, tool, changedTools } = status;
    crashes.push(
      JSON.parse(JSON.stringify({ start: began, checkpoint, workState: { offsets, rotations, tool, changedTools } })),
    );
  };
  const send = (type, fields) => {
    expect(rig.send(type, fields)).toBeUndefined();
    look();
  };
  send('cycleStart');
  rig.until(({ state, offsets, changedTools }) => {
    look();
    if (state === 'toolChange') {
      // Once only, so that a resume which forgot them would show.
      if (changedTools[0].offset[2] === 1) {
        send('setWorkOffset', { workSystem: 'G54', offset: offsets.G54.with(2, 0.5), rotation: 0 });
        send('setTools', { tools: [{ ...TOOL, offset: [0, 0, 1.5] }] });
      }
      send('confirmTool', { tool: 2 });
      send('cycleStart');
    }
    return state === 'idle' || crashes.length > stopsAfter;
  });
  return { crashes, trail, status: rig.status };
}

function runFromTop(text) {
  const rig = new Rig({ profile, touchPlate, workState: { changedTools: [TOOL] } });
  rig.controller.loadProgram(text);
  return operate(rig);
}

/** On a machine that has just been homed, somewhere else. */
function afterCrash(text, crash, run = RUN) {
  const rig = new Rig({ profile, touchPlate, position: [5, 5, 6, 0], workState: crash.workState });
  rig.controller.loadProgram(text);
  const command = JSON.parse(JSON.stringify({ type: 'setStartLine', ...resumeOf(run, crash, profile) }));
  expect(rig.controller.command(machineCommandSchema.parse(command))).toBeUndefined();
  return rig;
}

function resume(text, crash, stopsAfter) {
  const rig = afterCrash(text, crash);
  const present = { profile, state: rig.status, formatLength: String };
  expect(differencesFrom(RUN, crash, present)).toEqual([]);
  rig.send('confirmApproach', { line: crash.checkpoint.line });
  return operate(rig, stopsAfter);
}

function expectNear(actual, wanted, label, tolerance = TOLERANCE_MM) {
  expect(Math.hypot(...wanted.map((value, axis) => value - actual[axis])), label).toBeLessThan(tolerance);
}

function expectSameEnd(resumed, whole, { line, pass = 1 }) {
  const label = `from ${line}/${pass}`;
  expect(resumed.status.notice, label).toBeUndefined();
  const rest = whole.trail.slice(whole.trail.findIndex(({ place }) => place === `${line}/${pass}`));
  // A G10 takes no time, so its line shows only at times. After a resume at M6 the tool is higher until it has its Z.
  const moving = (trail) => trail.filter(({ place }) => /^(3|7|9|13|16|19)\//.test(place));
  expect(
    moving(resumed.trail).map(({ place }) => place),
    label,
  ).toEqual(moving(rest).map(({ place }) => place));
  moving(rest).forEach(({ place, position }, index) =>
    expectNear(moving(resumed.trail)[index].position, position, `${label} at ${place}`),
  );
  expectNear(resumed.status.offsets.G54, whole.status.offsets.G54, label);
  expect([resumed.status.tool, resumed.status.changedTools]).toEqual([2, whole.status.changedTools]);
}

const whole = runFromTop(PROGRAM);
const crashAt = (line, pass) =>
  whole.crashes.findLast(({ checkpoint }) => checkpoint.line === line && checkpoint.pass === pass);

test('a checkpoint names the pass of a line that a loop or a subroutine repeats', () => {
  const places = whole.trail.map(({ place }) => place);
  expect(places.filter((place) => /^(3|13)\//.test(place))).toEqual(['3/1', '13/1', '3/2', '13/2', '3/3']);
  expect(whole.status).toMatchObject({ machinePosition: [2, 3, expect.closeTo(4.25), 0], notice: undefined });
});

test('from every checkpoint, and from a second crash in the resumed run, the job ends as if it had never stopped', () => {
  const crashes = whole.crashes.filter(({ checkpoint }) => checkpoint.line < 20);
  expect(crashes.length).toBeGreaterThan(12);
  crashes.forEach((crash, index) => {
    const resumed = resume(PROGRAM, crash);
    expectSameEnd(resumed, whole, crash.checkpoint);
    // In turn: in the approach, soon after it, and in the last move.
    const later = resumed.crashes.filter(({ checkpoint }) => checkpoint.line < 20);
    const second = later[Math.min([0, 2, Infinity][index % 3], later.length - 1)];
    expectSameEnd(resume(PROGRAM, second), whole, second.checkpoint);
  });
});

test('a zero that was set in a tool change just before a crash still holds after a second one', () => {
  const unfinished = crashAt(15);
  expect(unfinished.checkpoint).toMatchObject({ toolChanges: [], setting: { offsets: { G54: { 2: 0.5 } } } });
  const second = resume(PROGRAM, unfinished).crashes.find(({ checkpoint }) => checkpoint.line === 19);
  expectSameEnd(resume(PROGRAM, second), whole, second.checkpoint);
});

test('the socket takes the resume of a run with a full tool table and many changes, but only at rest', () => {
  const { start, checkpoint } = crashAt(19);
  const tools = Array.from({ length: 1000 }, (_, index) => ({ ...TOOL, number: index + 1 }));
  const toolChanges = Array.from({ length: 10 }, (_, index) => ({
    ...checkpoint.toolChanges[0],
    line: index + 1,
    tools,
  }));
  const restart = resumeOf(RUN, { start, checkpoint: { ...checkpoint, toolChanges } }, profile);
  const frame = Buffer.from(JSON.stringify({ id: 1, command: { type: 'setStartLine', ...restart } }));
  expect(readIncoming(frame, 'screen', false).command.past.toolChanges).toHaveLength(10);
  expect(readIncoming(frame, 'screen', true)).toBeUndefined();
});

function readingOf(text, rig) {
  const { status } = rig;
  const start = { ...status, position: status.machinePosition, tools: status.changedTools };
  return prepareProgram(text, start, profile);
}

test("a probe's result is not used again after Stop, nor once a zero has been set anew", () => {
  const faultsIn = (rig) => readingOf(PROGRAM, rig).findings.filter(({ severity }) => severity === 'fault');
  const crash = crashAt(13, 2);
  const refused = [{ message: expect.stringContaining('would skip the probe on line 7') }];
  expect(faultsIn(afterCrash(PROGRAM, crash, { ...RUN, outcome: 'stopped' }))).toMatchObject(refused);
  const rig = afterCrash(PROGRAM, crash);
  expect(faultsIn(rig)).toEqual([]);
  rig.send('setWorkPosition', { axes: [2], position: 1 });
  expect(faultsIn(rig)).toMatchObject(refused);
});

test('a zero that is set after the crash shifts the rest of the job, and is named', () => {
  const text = PROGRAM.replace(/G38.*\n.*\n/, '\n\n');
  const crash = runFromTop(text).crashes.find(({ checkpoint }) => checkpoint.pass === 3);
  const rig = afterCrash(text, crash);
  const targetOf = () => readingOf(text, rig).approach.target;
  const before = targetOf();
  rig.send('setWorkOffset', { workSystem: 'G54', offset: rig.status.offsets.G54.with(2, -0.5), rotation: 0 });
  expectNear(targetOf(), before.with(2, before[2] - 1), 'zero', 1e-9);
  rig.send('setToolInSpindle', { tool: 5 });
  rig.send('setFeedOverride', { percent: 60 });
  expect(differencesFrom(RUN, crash, { profile, state: rig.status, formatLength: String })).toEqual([
    'G54 has moved: Z -1.',
    'That run ended with T2 in the spindle, and now T5 is set.',
    'The feed override was at 100 %, and is at 60 %.',
  ]);
  expect(readingOf(text, rig).findings).toContainEqual(
    expect.objectContaining({ severity: 'fault', message: expect.stringContaining('needs tool 2') }),
  );
});
