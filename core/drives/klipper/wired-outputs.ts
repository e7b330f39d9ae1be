// What the profile has wired to the board's outputs.
import type { Outputs } from '../../control/drive.ts';
import type { DigitalOutputs } from '../../gcode/output-state.ts';
import { wiredMotorsOf } from '../../machine/connection/klipper-motors.ts';
import { parsePin } from '../../machine/connection/klipper-pin.ts';
import type { KlipperConnection } from '../../machine/connection/klipper.ts';
import type { Profile } from '../../machine/profile.ts';
import type { Configuration } from './configuration.ts';
import type { MoveQueue } from './move-queue.ts';
import { PromptPin, TimedPin, type PwmSettings } from './output-pins.ts';

export type SteadyOutputs = Omit<Outputs, 'digital'>;

const isTurning = ({ spindle }: SteadyOutputs): boolean => spindle.direction !== 'off' && spindle.rpm > 0;

export class WiredOutputs {
  private readonly prompt: { readonly pin: PromptPin; isOn(outputs: SteadyOutputs): boolean }[] = [];
  private readonly spindle: TimedPin | undefined;
  private readonly laser: TimedPin | undefined;
  private readonly digital: readonly TimedPin[];
  private readonly maxRpm: number;

  constructor(profile: Profile, connection: KlipperConnection, configuration: Configuration, queue: MoveQueue) {
    const { spindle, laser, mist, flood, digitalOutputs = [] } = connection;
    const addPrompt = (pin: string | undefined, isOn: (outputs: SteadyOutputs) => boolean): void => {
      if (pin !== undefined) this.prompt.push({ pin: new PromptPin(pin, configuration), isOn });
    };
    const pwmOf = (tool: (PwmSettings & { pwm?: string }) | undefined): TimedPin | undefined =>
      tool?.pwm === undefined ? undefined : new TimedPin(tool.pwm, tool, configuration, queue);
    const enables = wiredMotorsOf(profile, connection).flatMap(({ enable }) => enable ?? []);
    for (const pin of new Map(enables.map((pin) => [parsePin(pin).name, pin])).values()) addPrompt(pin, () => true);
    // A spindle that runs on for a lead after M5 must not be reversed meanwhile.
    let isReversed = false;
    addPrompt(spindle?.direction, (outputs) => {
      if (isTurning(outputs)) isReversed = outputs.spindle.direction === 'anticlockwise';
      return isReversed && (isTurning(outputs) || spindle?.enable === undefined);
    });
    addPrompt(spindle?.enable, isTurning);
    addPrompt(laser?.enable, (outputs) => outputs.laserEnabled);
    addPrompt(mist, (outputs) => outputs.coolant.mist);
    addPrompt(flood, (outputs) => outputs.coolant.flood);
    this.spindle = pwmOf(spindle);
    this.laser = pwmOf(laser);
    this.digital = digitalOutputs.map((pin) => new TimedPin(pin, undefined, configuration, queue));
    this.maxRpm = profile.spindle?.maxRpm ?? Infinity;
  }

  /** The motors' enables are among these, so they have power from the first call. */
  keepNow(outputs: SteadyOutputs, now: number): void {
    for (const { pin, isOn } of this.prompt) pin.keep(isOn(outputs), now);
  }

  keepSpindleAt(outputs: SteadyOutputs, time: number, until: number): void {
    this.spindle?.keep(isTurning(outputs) ? outputs.spindle.rpm / this.maxRpm : 0, time, until);
  }

  keepSwitchedAt(laserPower: number, digital: DigitalOutputs, time: number, until: number): void {
    this.laser?.keep(laserPower, time, until);
    this.digital.forEach((pin, index) => pin.keep((digital >>> index) & 1, time, until));
  }
}
