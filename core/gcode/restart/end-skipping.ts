import { namesIn } from '../block.ts';
import type { PathBuilder } from '../motion/path.ts';
import type { State } from '../state.ts';
import type { SkippedLines } from './skipped-lines.ts';

/** Reading has come to the line to start from, in the pass to start from. */
export function endSkipping(
  skipped: SkippedLines,
  { toolpath, events, outputs, frames, findings }: State,
  path: PathBuilder,
): void {
  const line = skipped.endLine;
  skipped.mark = {
    moves: toolpath.moves.length,
    events: events.events.length,
    toolSelections: events.toolSelections.length,
    digital: outputs.digital,
  };
  const curveLine = path.openCurveLine;
  if (curveLine !== undefined) {
    findings.fault(line, `the job cannot start inside a NURBS curve; start from its first line, ${curveLine}`);
  }
  path.probing.skipAll((probeLine) => {
    const message = `starting here would skip the probe on line ${probeLine}, and the path depends on what it finds`;
    findings.once('fault', line, `${message}; start from that line or before it, or probe by hand and remove it`);
  });
  const axes = namesIn(skipped.trace.letters);
  // A resumed run knows where the tool stood.
  if (axes.length > 0 && !skipped.past) {
    const message = `the place to start from depends in ${axes.join(', ')} on where the tool stood at the top of the program`;
    findings.warn(
      line,
      `${message}, since it is counted from there (no absolute move, G91 or G92); check the approach`,
    );
  }
  outputs.expectPower();
  frames.log.restart();
  frames.refresh();
}
