import benchtopMill from '../../resources/machines/benchtop-mill.json' with { type: 'json' };
import desktopRouter from '../../resources/machines/desktop-router.json' with { type: 'json' };
import diodeLaser from '../../resources/machines/diode-laser.json' with { type: 'json' };
import fourAxisMill from '../../resources/machines/simulated-4-axis-mill.json' with { type: 'json' };
import coreXy from '../../resources/machines/simulated-corexy.json' with { type: 'json' };
import delta from '../../resources/machines/simulated-delta.json' with { type: 'json' };
import gantryRouter from '../../resources/machines/simulated-gantry-router.json' with { type: 'json' };
import simulatedMill from '../../resources/machines/simulated-mill.json' with { type: 'json' };

export const DEFAULT_MACHINE = 'simulated-mill';

/** Each built-in machine's name, to its profile as JSON text. */
export const PRESETS: ReadonlyMap<string, string> = new Map(
  [simulatedMill, fourAxisMill, gantryRouter, coreXy, delta, desktopRouter, benchtopMill, diodeLaser].map((profile) => [
    profile.name,
    `${JSON.stringify(profile, undefined, 2)}\n`,
  ]),
);
