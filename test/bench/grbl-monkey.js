// The GRBL drive under an operator who presses anything, on each emulated firmware. The first disagreement ends it.
import { monkeyWith } from '../drives/grbl/monkey.js';
import { FIRMWARES } from '../drives/grbl/rig.js';

const [SEEDS, PRESSES] = [90, 300];

for (let seed = 1; seed <= SEEDS; seed++) {
  const options = { seed, firmware: FIRMWARES[seed % FIRMWARES.length], isLaser: seed % 5 === 0 };
  try {
    monkeyWith({ ...options, presses: PRESSES });
  } catch (cause) {
    throw new Error(`It failed with ${JSON.stringify(options)}`, { cause });
  }
}
console.log(`${SEEDS * PRESSES} presses, and the screen and the iron agreed at every rest`);
