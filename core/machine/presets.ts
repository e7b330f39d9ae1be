import benchtopMill from '../../resources/machines/benchtop-mill.json' with { type: 'json' };
import desktopRouter from '../../resources/machines/desktop-router.json' with { type: 'json' };
import diodeLaser from '../../resources/machines/diode-laser.json' with { type: 'json' };
import fourAxisMill from '../../resources/machines/simulated-4-axis-mill.json' with { type: 'json' };
import coreXy from '../../resources/machines/simulated-corexy.json' with { type: 'json' };
import delta from '../../resources/machines/simulated-delta.json' with { type: 'json' };
import gantryRouter from '../../resources/machines/simulated-gantry-router.json' with { type: 'json' };
import simulatedMill from '../../resources/machines/simulated-mill.json' with { type: 'json' };

export const DEFAULT_MACHINE = 'simulated-mill';

const DESCRIBED = [
  [desktopRouter, 'A small router without home switches, with cautious limits.'],
  [benchtopMill, 'A converted bench mill with home switches and a tool-change position.'],
  [diodeLaser, 'An open-frame laser without home switches. If yours has no Z axis, leave Z as it is.'],
  [simulatedMill, 'The three-axis mill that Fairpath first starts with.'],
  [fourAxisMill, 'A mill with an endless A axis that has a home switch.'],
  [gantryRouter, 'A large router with two motors on Y, which homing squares.'],
  [coreXy, 'Two fixed motors that share a belt.'],
  [delta, 'Three towers, with the tool hanging on arms.'],
] as const;

/** Each built-in machine's name, to its profile as JSON text. */
export const PRESETS: ReadonlyMap<string, string> = new Map(
  DESCRIBED.map(([profile]) => [profile.name, `${JSON.stringify(profile, undefined, 2)}\n`]),
);

export const PRESET_NOTES: ReadonlyMap<string, string> = new Map(DESCRIBED.map(([{ name }, note]) => [name, note]));
