import type { OutputState } from '../gcode/output-state.ts';
import type { Outputs } from './drive.ts';
import type { Parts } from './parts.ts';

/** The outputs as G-code that starts now would find them. */
export function outputStateOf({ drive, spindle }: Parts): OutputState {
  const { mist, flood } = drive.read().outputs.coolant;
  return { spindle: spindle.programmed, coolant: { mist, flood }, digital: drive.read().outputs.digital };
}

/** The same; undefined while all are off. */
export function outputsOnIn(parts: Parts, outputs: Outputs = parts.drive.read().outputs): OutputState | undefined {
  const { spindle, coolant, digital } = outputs;
  return spindle.direction !== 'off' || coolant.mist || coolant.flood || digital ? outputStateOf(parts) : undefined;
}
