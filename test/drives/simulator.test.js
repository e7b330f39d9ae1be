import { expect, it } from 'vitest';
import { VirtualClock } from '../../core/control/clock.ts';
import { trueToolLength } from '../../core/control/probing/simulated-table.ts';
import { Simulator } from '../../core/drives/simulator/simulator.ts';
import { mill, planned } from '../support/machines.js';
import { preset } from '../support/presets.js';
import { Rig } from '../support/rig.js';

it('lags behind its setpoints in motion, and settles on them', () => {
  const rig = new Rig();
  rig.send('jogStep', { axis: 0, distance: 50, speed: 50 });
  rig.wait(0.5);
  const lag = () => rig.drive.read().commanded.position[0] - rig.drive.read().actual[0];
  expect(lag()).toBeCloseTo(50 * 0.0035, 2);
  rig.wait(1);
  expect(lag()).toBeCloseTo(0, 9);
});

it('closes the probe input on its touch plate, and latches where', () => {
  const rig = new Rig({ position: [-180, -180, -185, 0] });
  rig.drive.armProbe(true);
  rig.send('jogStep', { axis: 2, distance: -4.9, speed: 5 });
  rig.until('idle');
  expect(rig.drive.read()).toMatchObject({ inputs: { probe: false }, probeLatched: undefined });
  rig.send('jogStep', { axis: 2, distance: -1, speed: 2 });
  rig.until('idle');
  expect(rig.status.inputs.probe).toBe(true);
  expect(rig.drive.read().probeLatched[2]).toBeCloseTo(-190, 2);
});

it('takes time to bring the spindle up, and lets it run down after an emergency stop', () => {
  const { drive, clock } = new Rig({ profile: mill({ spindle: { maxRpm: 10_000, spinUpTime: 2 } }) });
  const on = { spindle: { direction: 'clockwise', rpm: 6000 }, coolant: { mist: false, flood: false } };
  drive.setOutputs(on);
  clock.advance(600);
  expect(drive.read()).toMatchObject({ actualRpm: 3000, spindleAtSpeed: false });
  clock.advance(600);
  expect(drive.read()).toMatchObject({ actualRpm: 6000, spindleAtSpeed: true });
  drive.setEmergencyStop(true);
  drive.setOutputs(on);
  clock.advance(200);
  expect(drive.read()).toMatchObject({ actualRpm: 5000, outputs: { spindle: { direction: 'off' } } });
});

function bare(profile, position) {
  const clock = new VirtualClock(profile.period);
  return { clock, drive: new Simulator(profile, clock, { homed: true, position }) };
}

it('reports the door, a spindle fault and a stall, and cuts nothing for them', () => {
  const { drive, clock } = bare(mill({ spindle: { maxRpm: 10_000, spinUpTime: 1 } }));
  drive.setOutputs({ spindle: { direction: 'clockwise', rpm: 5000 } });
  drive.setDoorOpen(true);
  drive.setSpindleFault(true);
  drive.setSpindleStall(true);
  clock.advance(1000);
  const inputs = { doorOpen: true, spindleFault: true };
  expect(drive.read()).toMatchObject({ inputs, actualRpm: 2000, spindleAtSpeed: false, fault: undefined });
  drive.setSpindleStall(false);
  clock.advance(1000);
  expect(drive.read()).toMatchObject({ actualRpm: 5000, spindleAtSpeed: true });
});

it('closes the probe input where each tool reaches the setter', () => {
  const profile = preset('mill');
  const { x, y, z } = profile.toolSetter;
  const lengths = [0, 1, 2, 3].map((tool) => trueToolLength(profile, tool));
  expect([lengths[0], new Set(lengths).size, trueToolLength(mill(), 1)]).toEqual([0, 4, 0]);
  lengths.forEach((length, tool) => {
    const isClosedAt = (above) => {
      const { drive } = bare(profile, [x, y, z + length + above, 0]);
      drive.setTool(tool);
      return drive.read().inputs.probe;
    };
    expect([isClosedAt(0.001), isClosedAt(-0.001)]).toEqual([false, true]);
  });
});

it('has no home or limit switches where the profile says so', () => {
  const inputsOf = (homeSwitches) => bare({ ...preset('mill'), homeSwitches }, [-260, 0, 0, 0]).drive.read().inputs;
  expect(inputsOf(true)).toMatchObject({ homeSwitches: [true, false, false], limitSwitches: [-1, 0, 0] });
  expect(inputsOf(false)).toMatchObject({ homeSwitches: [false, false, false], limitSwitches: [0, 0, 0] });
});

it('after a limit trip and a reset, drives off the switch but no further on', () => {
  const { drive, clock } = bare(preset('mill'), [200, 0, 0, 0]);
  const move = (distance) => {
    drive.reset();
    drive.shiftPosition(drive.read().commanded.position.map((joint) => -joint));
    drive.followFromRest(planned(`G21 G1 X${distance} F1200`).windows[0].stretch.trajectory, 0);
    clock.advance(2000);
    return drive.read();
  };
  expect(move(30).fault).toBe('X ran on to its upper limit switch');
  const [tripped] = drive.truePosition;
  expect(move(5).fault).toBe('X ran on to its upper limit switch');
  expect(drive.truePosition[0]).toBeCloseTo(tripped, 2);
  expect(move(-5)).toMatchObject({ fault: undefined, inputs: { limitSwitches: [0, 0, 0] } });
});
