// Reads and checks the edited text as the service will, away from the screen's thread.
import { ChangeSet } from '@codemirror/state';
import { prepareProgram } from '../../core/control/preflight.ts';
import type { StartState } from '../../core/gcode/start.ts';
import type { Profile } from '../../core/machine/profile.ts';
import { documentOf } from './document.ts';

export interface CheckRequest {
  readonly original: Blob;
  /** As JSON. */
  readonly changes: unknown;
  readonly start: StartState;
  readonly profile: Profile;
}

async function check({ original, changes, start, profile }: CheckRequest): Promise<void> {
  const before = await documentOf(new Uint8Array(await original.arrayBuffer()));
  const after = changes === undefined ? before : ChangeSet.fromJSON(changes).apply(before);
  postMessage(prepareProgram(after.toString(), start, profile).findings);
}

addEventListener('message', ({ data }: MessageEvent<CheckRequest>) => void check(data).catch(reportError));
