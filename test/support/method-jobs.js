// A job by a published method on the simulator, with an operator who cannot leave the controls alone.
import { kinematicsOf } from '../../core/machine/kinematics/index.ts';
import { seededRandom } from './hostile-paths.js';
import { Rig } from './rig.js';

/** Returns the job's result, the tool's setpoints, and how long each hold took. */
export function meddledJob(text, profile, choice, seed, meanSeconds = 0.3) {
  const random = seededRandom(seed);
  const { toJoints, toTool } = kinematicsOf(profile);
  const rig = new Rig({ profile, position: toJoints([0, 0, 0, 0]) });
  rig.controller.loadProgram(text);
  rig.send('setMethod', { choice });
  rig.send('cycleStart');
  const isOver = ({ state }) => state === 'idle' || state === 'alarm';
  const holdSeconds = [];
  const actions = [
    function hold() {
      rig.send('feedHold');
      holdSeconds.push(rig.until((status) => status.state === 'held' || isOver(status)));
      if (!isOver(rig.status)) rig.send('cycleStart');
    },
    () => rig.send('setFeedOverride', { percent: 50 + 150 * random() }),
    () => rig.send('setRapidOverride', { percent: 25 + 75 * random() }),
  ];
  for (let count = 0; !isOver(rig.status); count++) {
    // Ever less often, so that a slow job ends.
    const due = rig.clock.now() + 2 * meanSeconds * random() * 1.1 ** count;
    rig.until((status) => rig.clock.now() >= due || isOver(status));
    if (!isOver(rig.status)) actions[Math.max(0, Math.floor(5 * random()) - 2)]();
  }
  return { result: rig.result, notice: rig.status.notice, setpoints: rig.setpoints.map(toTool), holdSeconds };
}
