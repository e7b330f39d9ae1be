import { VirtualCable } from '../virtual-line.js';
import { KlipperBoard } from './board.js';
import { KlipperIron } from './iron.js';
import { wiringOf } from './wiring.js';

export { wiringOf };

/** A board with a machine behind it, and the cable whose `open` goes to the drive. */
export function klipperMachine(profile, clock, wiring = wiringOf(profile), options = {}) {
  const board = new KlipperBoard({ time: clock.now(), ...options.board });
  const iron = new KlipperIron(profile, board, wiring, options.iron);
  const cable = new VirtualCable(clock, board, { baud: board.model.baud, ...options.cable });
  board.iron = iron;
  iron.catchUp = () => {
    if (board.isRunning) return;
    // A board that is served on a pty has no use for this cable, which would swallow its output.
    if (cable.counts.opened > 0) cable.catchUp();
    else board.runUntil(clock.now());
  };
  return { board, iron, cable };
}
