import { readProfile } from '../../core/machine/read-profile.ts';
import { sha256Of } from '../../core/store/sha256.ts';

/** All that can be read from a store, as plain data. */
export function contentsOf({ operator, profiles, programs, runs }) {
  const thumbnailOf = (id) => programs.thumbnailOf(id) && sha256Of(programs.thumbnailOf(id));
  const contents = {
    operator: [operator.preferences(), operator.macros(), operator.mdiHistory()],
    profiles: profiles.list().map(({ name, json }) => ({
      json,
      isFromScreen: profiles.findFromScreen(name) !== undefined,
      workState: profiles.workState(readProfile(json)),
    })),
    programs: programs.list().map((program) => ({
      ...program,
      dialect: programs.dialectOf(program.id),
      thumbnail: thumbnailOf(program.id),
    })),
    runs: runs.list().map((run) => ({
      ...run,
      text: programs.find(run.programId).text,
      start: runs.startOf(run.id),
      checkpoint: runs.checkpointOf(run.id),
    })),
    selection: [profiles.selected(), programs.selected(), programs.selectedFile(), runs.unansweredInterruption()],
  };
  return JSON.parse(JSON.stringify(contents));
}
