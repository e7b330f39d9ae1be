// Where grblHAL and FluidNC differ from Grbl, by their sources. Neither has run these cases.
import { expect, it } from 'vitest';
import { Terminal } from './terminal.js';

it('grblHAL answers CR LF once, and repeats an error until an empty line', () => {
  const terminal = new Terminal({ firmware: 'grblHAL' });
  expect(terminal.type('G21\r\n').wait(0.05).read()).toEqual(['ok']);
  expect(terminal.ask('G64', 'G0X-1', '', 'G21')).toEqual(['error:20', 'error:20', 'ok', 'ok']);
  expect(terminal.wait(0.2).iron.steps(0)).toBe(0);
});

it('grblHAL can insist on homing, and holds an emergency stop until it is released', () => {
  const terminal = new Terminal({ firmware: 'grblHAL', settings: { 22: 5 } });
  expect(terminal.ask('$X', '$H')).toEqual(['error:46', 'ok']);
  terminal.iron.setEmergencyStop(true);
  expect(terminal.wait(0.6).type('\x18').wait(0.1).status()).toMatch(/^<Alarm.*Pn:E/);
  terminal.iron.setEmergencyStop(false);
  expect(terminal.type('\x18').read(/unlock/)[0]).toMatch(/^GrblHAL/);
});

it('FluidNC reports while it homes, lists few settings, and cuts a long line short', () => {
  const terminal = new Terminal({ firmware: 'FluidNC', settings: { 22: 1 } });
  expect(terminal.type('$H\n').wait(0.1).status()).toMatch(/^<Home/);
  terminal.read(/^ok/);
  expect(terminal.ask('$$').filter((line) => /^\$(12|27|110)=/.test(line))).toEqual(['$110=3000.000']);
  expect(terminal.ask(`${' '.repeat(249)}G0X-25`, 'G4P0')).toEqual(['ok', 'ok']);
  expect(terminal.status()).toContain('MPos:-2.000,');
});
