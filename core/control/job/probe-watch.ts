// One probing move, from the arming of the probe to its result. Whatever could make that result false ends the job.
import type { Probe } from '../../gcode/program.ts';
import type { ProbeResult } from '../../gcode/start.ts';
import type { Kinematics } from '../../machine/kinematics/index.ts';
import type { BaseDrive, DriveStatus } from '../drive.ts';
import { JobFailure } from './path-follower.ts';
import { PROBE_SETTLE_SECONDS } from './stages.ts';
import { toolPositionOf } from '../tool-position.ts';

const FAULTS = {
  contact: {
    early: 'The probe is already touching, or its wire is shorted',
    missed: 'The probe made no contact before the end of its move',
  },
  release: {
    early: 'The probe is not touching, so it cannot come free',
    missed: 'The probe did not come free before the end of its move',
  },
};

export class ProbeWatch {
  hasTripped = false;
  private readonly probe: Probe;
  private readonly kinematics: Kinematics;
  /** The first and the latest look at which the tool stood still, since it last moved. */
  private still: { readonly since: number; readonly until: number } | undefined;

  constructor(probe: Probe, drive: BaseDrive, kinematics: Kinematics) {
    this.probe = probe;
    this.kinematics = kinematics;
    const seeksClosed = probe.until === 'contact';
    drive.armProbe(seeksClosed);
    if (drive.read().inputs.probe === seeksClosed) throw new JobFailure(FAULTS[probe.until].early);
  }

  /** Call on every tick, before anything more is given to the drive. */
  look({ time, probeLatched }: DriveStatus, isAtRest: boolean): void {
    if (this.hasTripped) return;
    const { still } = this;
    this.hasTripped = probeLatched !== undefined;
    // A hand on the probe during a feed hold has measured nothing.
    if (this.hasTripped && isAtRest && still && still.until - still.since > PROBE_SETTLE_SECONDS) {
      throw new JobFailure('The probe tripped while the tool stood still');
    }
    this.still = isAtRest ? { since: still?.since ?? time, until: time } : undefined;
  }

  /** With the tool at rest. */
  result({ commanded, probeLatched }: DriveStatus): ProbeResult {
    const { target, until, isMissAnError } = this.probe;
    if (probeLatched === undefined) {
      if (isMissAnError) throw new JobFailure(FAULTS[until].missed);
      return { isTripped: false, position: target, restPosition: target };
    }
    const position = toolPositionOf(probeLatched, this.kinematics);
    return { isTripped: true, position, restPosition: toolPositionOf(commanded.position, this.kinematics) };
  }
}
