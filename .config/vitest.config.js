import { globSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { whyLeftOut } from './scripts/test-needs.js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Only Vite can replace a module, or load the screen's. */
const NEEDS_VITE = /\bvi\.(mock|doMock|hoisted)\(|from '[./]+\/renderer\//;
const CHANGES_ITS_PROCESS = /\bvi\.(stub|spyOn|useFakeTimers)|\bprocess\.(?!env\.\w+ \?\?)/;
/** These compute on virtual time, and start nothing that could outlive a test. */
const PURE =
  /^test\/(backlash|control|drawing|drives\/(grbl|klipper)[^/]*|gcode|geometry|jobs|machine|methods|planner|probing|tools)\//;

/**
 * Node runs the sources itself, since Vite reads every import through a getter, which slows numeric code by a quarter.
 * Pure tests also share their process, and with it the code that V8 has optimised.
 */
function projectOf(file) {
  const text = readFileSync(join(root, file), 'utf8');
  if (NEEDS_VITE.test(text)) return 'vite';
  return PURE.test(file) && !CHANGES_ITS_PROCESS.test(text) ? 'shared' : 'isolated';
}

const files = globSync('test/**/*.test.{js,ts}', { cwd: root }).map((file) => file.replaceAll('\\', '/'));
const reasonOf = (file) => whyLeftOut(join(root, file), join(root, 'test'), process.platform) ?? 'runnable';
const { runnable, ...leftOut } = Object.groupBy(files, reasonOf);
// Vitest loads this file again for each project.
if (!process.env.FAIRPATH_TOLD_LEFT_OUT) {
  for (const [reason, names] of Object.entries(leftOut)) {
    console.error(`Left out on ${process.platform}, since ${reason}:\n  ${names.sort().join('\n  ')}`);
  }
  process.env.FAIRPATH_TOLD_LEFT_OUT = '1';
}
const filesByProject = Object.groupBy(runnable, projectOf);
const native = { experimental: { viteModuleRunner: false, nodeLoader: false } };
const PROJECTS = { isolated: native, vite: {}, shared: { ...native, isolate: false } };

/** What waits on real time goes first, while other checks can use the idle cores. Short files then even out the end. */
class WaitingFirst extends BaseSequencer {
  async sort(specifications) {
    const rankOf = ({ moduleId, project }) =>
      /\/test\/e2e\//.test(moduleId)
        ? -2
        : /\/test\/service\//.test(moduleId)
          ? -1
          : Object.keys(PROJECTS).indexOf(project.name);
    return (await super.sort(specifications)).toSorted((a, b) => rankOf(a) - rankOf(b));
  }
}

// Spares every worker, and every command that a test starts, stripping and compiling the same sources.
process.env.NODE_COMPILE_CACHE ??= join(root, 'node_modules', '.cache', 'node');

export default defineConfig({
  test: {
    root,
    // Tests leave the computer's power management alone.
    env: { FAIRPATH_INHIBITOR: 'env' },
    // Vitest would leave a core free, and so use only one of two.
    maxWorkers: availableParallelism(),
    // No test asserts on wall time: these only end a test that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    sequence: { sequencer: WaitingFirst },
    projects: Object.entries(PROJECTS).map(([name, options]) => ({
      extends: true,
      test: { name, include: filesByProject[name], ...options },
    })),
  },
});
