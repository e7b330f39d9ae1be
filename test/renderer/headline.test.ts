// The top bar's words for states that the real controller has been brought into.
import { expect, test } from 'vitest';
import { headlineOf } from '../../renderer/machine/headline.ts';
import { mill } from '../support/machines.js';
import { Rig } from '../support/rig.js';

const CUT = 'G21 G90\nM3 S9000\nG1 X20 F600\nY20\nM2\n';
const ANALYSIS = { stage: 'done', progress: 1, findings: [], cycleTime: 1, fallbacks: 0 } as const;

function withSpindle(): Rig {
  return new Rig({ profile: { ...mill(), spindle: { maxRpm: 24_000, spinUpTime: 1 } } });
}

function wordsOf({ status, profile }: Rig, interruptedRun?: { lastLine: number }): string {
  const surroundings = { profile, analysis: ANALYSIS, lastRunFinished: false, drawingWaits: false, parkPosition: '' };
  const { label, demand, detail, remark } = headlineOf(status, { ...surroundings, interruptedRun });
  return `${label}: ${[demand, detail, remark].filter(Boolean).join(' ')}`;
}

function cutting(): Rig {
  const rig = withSpindle();
  rig.start(CUT);
  rig.until(({ speed }: { speed: number }) => speed > 0);
  return rig;
}

test('a wait for the spindle is named, in a job and in MDI', () => {
  const rig = withSpindle();
  rig.start(CUT);
  rig.wait(0.1);
  expect(wordsOf(rig)).toMatch(/^Running: Waiting for the spindle/);
  rig.carryOut('stop');
  rig.send('mdi', { text: 'M3 S20000 G0 X1', units: 'mm' });
  rig.wait(0.1);
  expect(wordsOf(rig)).toMatch(/^MDI: M3 S20000 G0 X1 Waiting for the spindle/);
});

test('Feed hold is said to pause a macro, and to end a routine, as it does', () => {
  const rig = new Rig();
  rig.send('runMacro', { name: 'Sweep', text: 'G0 X1\nG1 X20 F600' });
  rig.wait(0.5);
  expect(wordsOf(rig)).toBe('Macro: Sweep Line 2. Feed hold pauses it. Stop ends it.');
  rig.carryOut('feedHold');
  expect(wordsOf(rig)).toMatch(/^Feed hold: Macro waits\. Cycle start/);
  rig.carryOut('stop');
  rig.send('goTo', { place: 'workZeroXY' });
  rig.wait(0.1);
  expect(wordsOf(rig)).toBe('Moving: Going to X0 Y0 Rising. Feed hold or Stop ends it.');
  rig.carryOut('feedHold');
  expect(wordsOf(rig)).toMatch(/^Ready: Going to X0 Y0 did not finish/);
});

test.each([
  ['setDoorOpen', /^Door open: Close the door\./, /^Feed hold: The door was opened/],
  ['setSpindleFault', /^Spindle fault: Clear the fault/, /^Feed hold: The spindle reported a fault/],
] as const)(
  '%s takes the label until it is cleared, and the restart of the spindle is announced',
  (input, during, after) => {
    const rig = cutting();
    rig.drive[input](true);
    rig.until('held');
    rig.wait(0.1);
    expect(wordsOf(rig)).toMatch(during);
    rig.drive[input](false);
    rig.wait(0.1);
    expect(wordsOf(rig)).toMatch(after);
    expect(wordsOf(rig)).toContain('Cycle start starts the spindle');
  },
);

test('a jog in a hold says that the job waits, and afterwards how it goes back', () => {
  const rig = cutting();
  rig.carryOut('feedHold');
  expect(wordsOf(rig)).toBe('Feed hold: Cycle start resumes. The spindle is still turning.');
  rig.send('jogStep', { axis: 1, distance: 5, speed: 50 });
  expect(wordsOf(rig)).toMatch(/^Jogging: .*The job waits/);
  rig.until('held');
  expect(wordsOf(rig)).toMatch(/goes up, .* comes down last/);
  rig.send('cycleStart');
  expect(wordsOf(rig)).toMatch(/^Moving: Returning to the job/);
});

test('a single block is told from a program stop', () => {
  const rig = cutting();
  rig.send('setSingleBlock', { enabled: true });
  rig.until('paused');
  expect(wordsOf(rig)).toMatch(/^Single block: Cycle start runs the next line/);
});

test('a start line waits for its approach to be confirmed', () => {
  const rig = new Rig();
  rig.controller.loadProgram(CUT);
  rig.send('setStartLine', { line: 4 });
  expect(wordsOf(rig)).toMatch(/^Check the way: Start from line 4/);
  rig.send('confirmApproach', { line: 4 });
  expect(wordsOf(rig)).toMatch(/^Ready: Cycle start takes the confirmed way to line 4/);
});

test('after a crash, the tool is to be freed before homing', () => {
  const rig = new Rig({ homed: false });
  expect(wordsOf(rig)).toBe('Not homed: The position is unknown. Home the machine.');
  expect(wordsOf(rig, { lastLine: 3 })).toMatch(/^Not homed: Free the tool, then home.*at or after line 3/);
});
