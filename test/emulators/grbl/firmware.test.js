// What Grbl does. Every case here has also passed with Grbl 1.1h for the ATmega328P in the emulator's place.
import { describe, expect, it } from 'vitest';
import { Terminal } from './terminal.js';

const BANNER = "Grbl 1.1h ['$' for help]";
const LOCKED = "[MSG:'$H'|'$X' to unlock]";
const [RESET, DOOR, CANCEL_JOG] = ['\x18', '\x84', '\x85'];
const stateOf = (terminal) => /^<([\w:]+)/.exec(terminal.status())[1];
const travelled = ({ iron }, axis = 0) => iron.steps(axis) / 250;
const near = (value, slack) => expect.toSatisfy((given) => Math.abs(given - value) <= slack, `${value} ± ${slack}`);
/** Cruising down X at 20 mm/s. */
const cutting = (options) => {
  const terminal = new Terminal(options);
  terminal.ask('M3S500', 'M8', 'G1X-20F1200');
  return terminal.wait(0.2);
};

describe('lines', () => {
  it('answers each with the error that it has', () => {
    const terminal = new Terminal();
    const cases = {
      'G1X-1': 22,
      G1: 22,
      1: 1,
      GX: 2,
      $Q: 2,
      $HELP: 5,
      '$99=1': 3,
      '$0=2': 6,
      '$20=1': 10,
      'F-1': 4,
      G64: 20,
      'G61.1': 20,
      G43H1: 20,
      M6: 20,
      M7: 20,
      A1: 20,
      G17G18: 21,
      M3M4: 21,
      'G1.5': 23,
      G0G1: 24,
      G0G92X1: 24,
      X1X2: 25,
      G92: 26,
      'G38.2F10': 26,
      G4: 28,
      G10L2P7X1: 29,
      G53G2X1I1F10: 30,
      G80X1: 31,
      G2Z1I1F10: 32,
      'G2X2.011I1F10': 33,
      'G38.2X0F10': 33,
      G2X10R1F10: 34,
      G2X1F10: 35,
      G0X1I1: 36,
      'G43.1X1': 37,
      T256: 38,
      G93G1X1: 22,
      'G93G53G38.2': 22,
      '$J=X1': 22,
      '$J=G1X1F10': 16,
      '$J=X1F10S1': 36,
      [`G4P0.${'0'.repeat(75)}`]: 11,
    };
    const answers = Object.keys(cases).map((line) => [line, Number(terminal.ask(line)[0].slice('error:'.length))]);
    expect(Object.fromEntries(answers)).toEqual(cases);
    expect(terminal.ask(`g4 p0.${'0'.repeat(74)} (not counted)`, '', 'G2X2.004I1F3000')).toEqual(['ok', 'ok', 'ok']);
    expect(terminal.type('G21\r\n').wait(0.2).read()).toEqual(['ok', 'ok']);
  });

  it('takes 15 blocks, one line more and 128 bytes, and loses the rest without a word', () => {
    const terminal = new Terminal({ settings: { 10: 3 } });
    terminal.ask('G91G1F60');
    for (let block = 0; block < 15; block++) terminal.ask('X-1');
    terminal.type('X-1\n').wait(0.02);
    expect(terminal.status()).toContain('|Bf:0,128|');
    terminal.type(`${' '.repeat(127)}\nM8\n`).wait(0.05);
    expect(terminal.status()).toContain('|Bf:0,0|');
    expect(terminal.wait(1.2).read()).toEqual(['ok', 'ok']);
    expect(terminal.status()).toContain('|Bf:0,128|');
  });

  it('runs the lines behind an error', () => {
    const terminal = new Terminal();
    expect(terminal.type('G64\nG0X-1\n').wait(0.3).read()).toEqual(['error:20', 'ok']);
    expect(travelled(terminal)).toBe(-1);
  });

  it('keeps stored offsets over a reset, and runs its start-up block', () => {
    const terminal = new Terminal({ settings: { 10: 0, G54: [1, 2, 3], N0: 'G20' } });
    terminal.ask('G21G92X5', 'G43.1Z1', 'G10L20P2Y7');
    expect(terminal.status()).toBe('<Idle|WPos:5.000,-2.000,-4.000|FS:0,0|WCO:-5.000,2.000,4.000>');
    expect(terminal.type(RESET).read(/^>/)).toEqual([BANNER, '>G20:ok']);
    expect(terminal.ask('$#').slice(0, 2)).toEqual(['[G54:1.000,2.000,3.000]', '[G55:0.000,-7.000,0.000]']);
    expect(terminal.ask('$G', '$13=1')[0]).toBe('[GC:G0 G54 G17 G20 G90 G94 M5 M9 T0 F0 S0]');
    expect(terminal.status()).toBe('<Idle|WPos:-0.0394,-0.0787,-0.1181|FS:0.0,0|WCO:0.0394,0.0787,0.1181>');
  });

  it('is left homing for good by a $H with more behind it', () => {
    const terminal = new Terminal({ settings: { 22: 1 } });
    expect([...terminal.ask('$HX', '$H'), stateOf(terminal)]).toEqual(['error:3', 'error:8', 'Home']);
  });

  it('lists its build and its settings, but not while it runs', () => {
    const terminal = new Terminal();
    expect(terminal.ask('$I', '$N')).toEqual(['[VER:1.1h.20190830:]', '[OPT:V,15,128]', 'ok', '$N0=', '$N1=', 'ok']);
    const listing = terminal.ask('$$');
    expect(listing).toHaveLength(35);
    expect(listing).toEqual(expect.arrayContaining(['$1=25', '$11=0.010', '$30=1000', '$110=3000.000']));
    expect(terminal.ask('G0X-9', '$$', '$I', '$J=X0F100')).toEqual(['ok', 'error:8', 'error:8', 'error:8']);
  });

  it('puts the offset into every tenth report at rest, and the overrides into the next', () => {
    const terminal = new Terminal();
    const extras = Array.from({ length: 12 }, () => /WCO|Ov/.exec(terminal.status())?.[0] ?? '');
    expect(extras.join()).toBe('WCO,Ov,,,,,,,,,WCO,Ov');
  });
});

describe('motion', () => {
  it.each([
    ['a trapezoid', ['G0X-20'], 0.53],
    ['a diagonal, with both axes at their limits', ['G0X-20Y-20'], 0.53],
    ['a straight junction', ['G1X-10F3000', 'X-20'], 0.53],
    ['a right angle', ['G1X-10F3000', 'Y-10'], 0.62],
    ['a circle', ['G2X0I-5F3000'], 0.775],
    ['inverse time', ['G93G1X-5F120'], 0.55],
    ['a feed below the least step rate', ['G1X-0.04F1'], 0.36],
    ['a dwell, in steps of 50 ms', ['G4P0.01'], 0.055],
  ])('takes its time over %s', (_, lines, seconds) => {
    expect(new Terminal().secondsOf(...lines)).toEqual(near(seconds, 0.012));
  });

  it('cuts an arc into chords by a series, which drifts at a coarse $12', () => {
    const terminal = new Terminal({ settings: { 12: 0.2 } });
    terminal.secondsOf('G2X0I-5F3000');
    expect([terminal.iron.edges(0), terminal.iron.edges(1)]).toEqual([4858, 4846]);
  });

  it('keeps up with 30,000 steps a second, and takes far too long over 60,000', () => {
    const secondsAt = (perMm) => new Terminal({ settings: { 100: perMm, 101: perMm } }).secondsOf('G0X-25Y-20');
    expect([secondsAt(600), secondsAt(1200)]).toEqual([near(0.635, 0.012), near(1.1, 0.1)]);
  });

  it('holds late, with the spindle on, reads no line while held, and goes on to the exact step', () => {
    const terminal = cutting();
    const before = travelled(terminal);
    expect(stateOf(terminal.type('!').wait(0.01))).toBe('Hold:1');
    expect(stateOf(terminal.wait(0.15))).toBe('Hold:0');
    expect(travelled(terminal) - before).toEqual(near(-1.3, 0.15));
    expect(terminal.iron.outputs).toMatchObject({ spindleDuty: 128 / 255, flood: true });
    expect(terminal.type('G21\n').wait(0.1).read()).toEqual([]);
    expect(terminal.type('~').wait(1).read()).toEqual(['ok']);
    expect([terminal.iron.steps(0), terminal.iron.edges(0)]).toEqual([-5000, 5000]);
  });

  it('ignores a resume while it still brakes, and holds when idle too', () => {
    const terminal = cutting();
    expect(stateOf(terminal.type('!').wait(0.02).type('~').wait(0.2))).toBe('Hold:0');
    expect(stateOf(new Terminal().type('!').wait(0.01))).toBe('Hold:0');
  });

  it('keeps its position over a reset in a hold, and answers the line that waited', () => {
    const terminal = cutting();
    terminal.type('G4P0\n!').wait(0.2);
    expect(terminal.type(RESET).read(/^Grbl/)).toEqual(['ok', BANNER]);
    expect(terminal.status()).toContain(`<Idle|MPos:${travelled(terminal).toFixed(3)},`);
    expect(terminal.iron.outputs).toMatchObject({ spindleOn: false, flood: false });
  });

  it('stops dead at a reset in motion, and is silent for half a second and then locked', () => {
    const terminal = cutting();
    const before = travelled(terminal);
    expect(terminal.type(RESET).wait(0.1).type('?').wait(0.4).read()).toEqual(['ALARM:3']);
    expect(travelled(terminal) - before).toEqual(near(0, 0.03));
    expect(terminal.wait(0.1).read()).toEqual([BANNER, LOCKED]);
    expect(terminal.ask('G0X0', '$J=X0F100', '$X')).toEqual(['error:9', 'error:8', '[MSG:Caution: Unlocked]', 'ok']);
  });

  it('overrides feeds, rapids and the spindle, and counts bytes that come while it is busy as one', () => {
    const terminal = cutting();
    for (const byte of '\x91\x91\x94\x97\x9b\xa0') terminal.type(byte).wait(0.01);
    terminal.status();
    expect(terminal.wait(0.1).status()).toMatch(/\|FS:1428,450\|Ov:119,25,90\|A:S>/);
    terminal.ask('M2');
    terminal.type('G4P0.1\n').wait(0.02).type('\x92\x92\x92').read(/ok/);
    expect(terminal.status() + terminal.status()).toContain('|Ov:90,100,100>');
  });

  it('stops the spindle for a door, and starts it four seconds before it goes on', () => {
    const terminal = cutting({ board: { build: 'VM+' } });
    terminal.iron.setDoorOpen(true);
    expect(stateOf(terminal.wait(0.01))).toBe('Door:2');
    expect(terminal.wait(0.2).type('~').wait(0.01).status()).toMatch(/^<Door:1.*\|Pn:D/);
    expect(terminal.iron.outputs).toMatchObject({ spindleOn: false, flood: false });
    terminal.iron.setDoorOpen(false);
    expect(stateOf(terminal.wait(0.01))).toBe('Door:0');
    expect(stateOf(terminal.type('~').wait(3.9))).toBe('Door:3');
    expect(terminal.iron.outputs).toMatchObject({ spindleOn: true, flood: false });
    expect(stateOf(terminal.wait(1.3))).toBe('Run');
  });

  it('takes a door for a feed hold as delivered, unless the host sends it', () => {
    const terminal = cutting();
    terminal.iron.setDoorOpen(true);
    expect(terminal.wait(0.2).status()).toMatch(/^<Hold:0.*\|Pn:H/);
    expect(stateOf(terminal.type(DOOR).wait(0.01))).toBe('Door:0');
  });
});

describe('jogging', () => {
  it('is cancelled, but a jog in the receive buffer starts afterwards', () => {
    const terminal = new Terminal();
    expect(terminal.ask('$J=G91X-50F1200', 'G0X0')).toEqual(['ok', 'error:9']);
    terminal.wait(0.2).type(`${CANCEL_JOG}$J=G91Y-1F1200\n`);
    expect(terminal.wait(0.1).read()).toEqual([]);
    expect(terminal.wait(0.3).read()).toEqual(['ok']);
    expect([stateOf(terminal), travelled(terminal), travelled(terminal, 1)]).toEqual(['Idle', near(-5, 0.2), -1]);
  });

  it('is cancelled by a hold too, which leaves the board idle', () => {
    const terminal = new Terminal();
    terminal.ask('$J=G91X-50F1200');
    expect(stateOf(terminal.wait(0.1).type('!').wait(0.2))).toBe('Idle');
  });
});

describe('homing and limits', () => {
  const homed = (settings, board) => {
    const terminal = new Terminal({ settings: { 22: 1, ...settings }, board });
    terminal.ask('$H');
    return terminal;
  };

  it('starts locked, says nothing while it homes, and ends the pull-off from each switch', () => {
    const terminal = new Terminal({ settings: { 22: 1 } });
    expect(stateOf(terminal)).toBe('Alarm');
    expect(terminal.type('$H\n').wait(0.1).type('?').wait(1).read()).toEqual([]);
    expect(terminal.read(/^ok/)).toEqual([expect.stringMatching(/^<Home\|MPos:-1.000,-1.000,-1.000/), 'ok']);
    expect(terminal.clock.now()).toEqual(near(1.45, 0.05));
    expect(terminal.iron.truePosition).toEqual([near(-1, 0.009), near(-1, 0.009), near(-1, 0.009), 0]);
    expect(homed({}, { build: 'VZ' }).status()).toContain('MPos:0.000,0.000,0.000');
  });

  it.each([
    [8, (terminal) => terminal.iron.jamHomeSwitch(2, 'first', true)],
    [9, (terminal) => terminal.iron.jamHomeSwitch(2, 'first', false)],
    [6, (terminal) => terminal.type(RESET)],
    [7, (terminal) => terminal.type(DOOR)],
  ])('fails with alarm %i, then ok, then a banner', (alarm, spoil) => {
    const terminal = new Terminal({ settings: { 22: 1, 132: 4 } });
    spoil(terminal.type('$H\n').wait(0.1));
    expect(terminal.read(/unlock/)).toEqual([`ALARM:${alarm}`, 'ok', BANNER, LOCKED]);
  });

  it('refuses a jog beyond a soft limit, brakes for a line beyond it, and then heeds only a late reset', () => {
    const terminal = homed();
    expect(terminal.ask('$J=G53X0.001F100', 'G1X-50F1200')).toEqual(['error:15', 'ok']);
    expect(terminal.wait(0.2).type('X-100.001\n').read(/ALARM/)).toEqual(['ALARM:2']);
    expect(terminal.type(RESET).wait(0.6).type('?').wait(0.1).read()).toEqual(['[MSG:Reset to continue]']);
    expect(terminal.type(RESET).read(/unlock/)).toEqual(['ok', BANNER, LOCKED]);
    expect(Number(/MPos:([^,]+)/.exec(terminal.status())[1])).toEqual(near(terminal.iron.truePosition[0], 0.009));
  });

  it('stops dead at a hard limit, and again as the switch opens', () => {
    const terminal = new Terminal({ settings: { 21: 1 } });
    expect(terminal.type('G0X9\n').read(/Reset/)).toEqual(['ok', 'ALARM:1', '[MSG:Reset to continue]']);
    expect(travelled(terminal)).toEqual(near(5, 0.005));
    expect(terminal.type(RESET).read(/unlock/)).toEqual([BANNER, '[MSG:Check Limits]', LOCKED]);
    expect(terminal.status()).toContain('|Pn:X');
    terminal.ask('$X', '$J=G91X-2F600');
    expect(terminal.read(/ALARM/)).toEqual(['ALARM:1']);
  });
});

describe('probing', () => {
  const overPlate = () => new Terminal({ iron: { touchPlate: { min: [-9, -9, -20], max: [0, 0, -7.001] } } });

  it('latches at the step, and then brakes late', () => {
    const terminal = overPlate();
    expect(terminal.ask('G38.2Z-9F600')).toEqual(['[PRB:0.000,0.000,-2.004:1]', 'ok']);
    expect(travelled(terminal, 2)).toEqual(near(-2.55, 0.06));
    expect(terminal.status()).toMatch(/^<Idle.*\|Pn:P/);
    expect(terminal.ask('G38.4Z0')).toEqual(['[PRB:0.000,0.000,-2.000:1]', 'ok']);
  });

  it('says ok after a miss, and after a probe that touches already', () => {
    const terminal = overPlate();
    expect(terminal.ask('G38.3Z-1F600')).toEqual(['[PRB:0.000,0.000,-1.000:0]', 'ok']);
    expect(terminal.ask('G38.2Z0')).toEqual(['ALARM:5', '[PRB:0.000,0.000,-1.000:0]', 'ok']);
    expect(terminal.ask('$X', 'G38.5Z1').slice(2)).toEqual(['ALARM:4', 'ok']);
  });
});

describe('laser mode', () => {
  const duty = (terminal) => Math.round(255 * terminal.iron.outputs.spindleDuty);

  it('under M3 is dark in rapids and in a hold, but burns at rest', () => {
    const terminal = new Terminal({ settings: { 32: 1 } });
    terminal.ask('M3S1000', 'G0X-5');
    expect(duty(terminal.wait(0.05))).toBe(0);
    terminal.ask('G1X-15F1200');
    expect(duty(terminal.wait(0.3))).toBe(255);
    expect(duty(terminal.type('!').wait(0.2))).toBe(0);
    expect(terminal.type('~').wait(0.6).read()).toEqual(['[MSG:Restoring spindle]']);
    expect([stateOf(terminal), duty(terminal)]).toEqual(['Idle', 255]);
  });

  it('under M4 follows the speed, and changes its power without a stop', () => {
    const terminal = new Terminal({ settings: { 32: 1 } });
    terminal.ask('M4S1000', 'G1X-20F6000');
    expect(duty(terminal.wait(0.2))).toEqual(near(128, 1));
    expect(duty(terminal.wait(0.4))).toBe(0);
    expect(terminal.secondsOf('X-10S200', 'X0S400')).toEqual(near(0.53, 0.012));
  });
});
