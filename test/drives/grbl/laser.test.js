import { describe, expect, it } from 'vitest';
import { grblMill, homedRig } from './rig.js';

const profile = grblMill({ laser: { fullPowerS: 1000 } });
const RASTER = 'M3 S0\nG0 X3\nG1 X6 S200 F1200\nX9 S1000\nX12 S0\nG0 X15\nG1 X18 S500\nM5';
const powerAt = (x) => [0, 0.2, 1, 0, 0, 0.5][Math.floor(x / 3)];
const beamOf = (rig) => rig.iron.outputs.laserDuty;

describe.each(['grbl', 'FluidNC'])('on %s', (firmware) => {
  it("burns each stretch at its share of the board's own full power, and nothing else", () => {
    const rig = homedRig({ firmware, profile, settings: { 30: 255 } });
    rig.start(RASTER);
    const samples = [];
    rig.until(() => samples.push([rig.x, beamOf(rig)]) && rig.result);
    const clear = samples.filter(([x]) => Math.abs(x - 3 * Math.round(x / 3)) > 0.1);
    expect(clear.length).toBeGreaterThan(200);
    expect(clear.filter(([x, power]) => Math.abs(power - powerAt(x)) > 0.01)).toEqual([]);
    expect(beamOf(rig)).toBe(0);
    rig.expectClean();
  });

  it.each(['M3', 'M4'])('is dark in a hold under %s, and cuts on from there', (code) => {
    const rig = homedRig({ firmware, profile }).cutUntil(`${code} S800\nG1 X18 F1200\nM5`, 5);
    rig.carryOut('feedHold');
    rig.wait(0.02);
    expect(beamOf(rig)).toBe(0);
    const heldAt = rig.x;
    rig.wait(0.3);
    rig.send('cycleStart');
    rig.until(() => rig.x > heldAt + 0.5);
    expect(beamOf(rig)).toBeCloseTo(0.8, 1);
    rig.finish();
    rig.expectAt([18]);
    rig.expectClean();
  });

  it('has the board time a pierce, so that it ends without the host', () => {
    const rig = homedRig({ firmware, profile });
    rig.start('G1 F600 M3 S600\nG4 P0.5\nX5\nM5');
    rig.until(() => beamOf(rig) > 0);
    rig.stall(0.4);
    expect(beamOf(rig)).toBeCloseTo(0.6, 1);
    rig.stall(0.2);
    expect(beamOf(rig)).toBe(0);
    expect(rig.finish().outcome).toBe('finished');
  });
});
