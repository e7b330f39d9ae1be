import { VirtualCable } from '../virtual-line.js';
import { GrblBoard } from './board.js';
import { FIRMWARES } from './firmwares.js';
import { GrblIron } from './iron.js';
import { Settings } from './settings.js';

/**
 * A board with a machine behind it, and the cable whose `open` goes to the drive. `settings` go by number, such as
 * `{ 21: 1, N0: 'G20' }`, and otherwise follow the profile. `board` overrides what firmwares.js says of the firmware.
 */
export function grblMachine(profile, clock, options = {}) {
  const known = FIRMWARES[options.firmware ?? 'grbl'];
  if (!known) throw new Error(`No firmware is called ${options.firmware}`);
  const firmware = { ...known, ...options.board };
  const settings = new Settings(profile, firmware, options.settings);
  const iron = new GrblIron(profile, settings.ofAxes(100), options.iron);
  const board = new GrblBoard(firmware, settings, iron, clock.now());
  const cable = new VirtualCable(clock, board, { baud: firmware.baud, ...options.cable });
  iron.board = board;
  // A board that is served on a pty has no use for this cable, which would swallow its output.
  iron.catchUp = () => (cable.counts.opened > 0 ? cable.catchUp() : board.runUntil(clock.now()));
  return { board, iron, cable };
}
