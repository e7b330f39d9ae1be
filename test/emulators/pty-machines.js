// Either emulator, by the profile's connection.
import { grblMachine } from './grbl/index.js';
import { klipperMachine } from './klipper/index.js';

export function emulatedMachine(profile, clock, options = {}) {
  return profile.connection.type === 'grbl'
    ? grblMachine(profile, clock, options)
    : klipperMachine(profile, clock, undefined, options);
}

/** Plain data, which can leave a thread. */
export function ironState({ truePosition, outputs }) {
  const { spindleOn, spindleDuty, flood } = outputs;
  return { position: truePosition.slice(0, 3), spindleOn, spindleDuty, flood };
}
