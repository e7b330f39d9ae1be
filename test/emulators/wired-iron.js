// What a Klipper board's machine and an EtherCAT bus's have in common: the simulator's mechanics, and its controls.
import { trueToolLength } from '../../core/control/probing/simulated-table.ts';
import { defaultPowerUpPosition, defaultRacking, touchablesOf } from '../../core/drives/simulator/defaults.ts';
import { Mechanics } from '../../core/drives/simulator/mechanics.ts';
import { ZERO_POSE } from '../../core/geometry/pose.ts';
import { Spindle } from './spindle.js';

/** A subclass gives `placed()`, the mechanics standing where the slides are, and `changed()`, which renews its inputs. */
export class WiredIron {
  /** Runs the board or the bus up to the present. */
  catchUp = () => {};
  pressed = { emergencyStop: false, door: false, spindleFault: false };

  /** The options are the Simulator's. */
  constructor(profile, options) {
    this.profile = profile;
    this.start = options.position ?? defaultPowerUpPosition(profile);
    this.racking = options.racking ?? defaultRacking(profile);
    this.mechanics = new Mechanics(profile, this.start, this.racking, touchablesOf(profile, options), ZERO_POSE);
    this.spindle = new Spindle(profile.spindle?.spinUpTime ?? 0);
  }

  get truePosition() {
    this.catchUp();
    return this.placed().position;
  }

  get trueSkew() {
    this.catchUp();
    return this.placed().skew;
  }

  jamHomeSwitch(slide, motor, closed) {
    this.change(() => this.mechanics.jamHomeSwitch(slide, motor, closed));
  }

  /** These three only work an input. */
  setEmergencyStop(pressed) {
    this.change(() => (this.pressed.emergencyStop = pressed));
  }

  setDoorOpen(open) {
    this.change(() => (this.pressed.door = open));
  }

  setSpindleFault(active) {
    this.change(() => (this.pressed.spindleFault = active));
  }

  setSpindleStall(active) {
    this.change(() => (this.spindle.isStalled = active));
  }

  setTool(tool) {
    this.change(() => (this.mechanics.toolLength = trueToolLength(this.profile, tool)));
  }

  change(change) {
    this.catchUp();
    change();
    this.changed();
  }
}
