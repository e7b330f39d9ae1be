// usage: keep-bytecode.js ARGS. Runs `fairpath ARGS`, and adds what V8 has compiled for that to the built command.
import { writeFileSync } from 'node:fs';
import { loadBundle } from '../../core/cli/load-bundle.js';
import { inRoot } from './steps.js';

const scripts = loadBundle(inRoot('dist', 'node', 'cli.cjs'));
process.on('exit', () => {
  for (const [file, script] of scripts) writeFileSync(file, script.createCachedData());
});
