import simulatedMill from '../../resources/machines/simulated-mill.json' with { type: 'json' };

export const DEFAULT_MACHINE = 'simulated-mill';

/** Each built-in machine's name, to its profile as JSON text. */
export const PRESETS: ReadonlyMap<string, string> = new Map(
  [simulatedMill].map((profile) => [profile.name, `${JSON.stringify(profile, undefined, 2)}\n`]),
);
