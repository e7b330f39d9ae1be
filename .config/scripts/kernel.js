// The optimiser's kernel is built into a module that needs no file access to load.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn, hashOf } from './source-hash.js';
import { bundledNode, fail, inRoot, succeeds } from './steps.js';

export const GENERATED_KERNEL = join('core', 'planner', 'optimiser', 'kernel.generated.ts');
const COMPILER = '.config/scripts/compile-kernel.js';

/** It is most of the build's time, so it is left alone while its sources and its compiler stay the same. */
export function buildKernel() {
  const sources = [
    COMPILER,
    '.config/scripts/unroll.js',
    'package-lock.json',
    ...filesIn('core/planner/optimiser/kernel'),
  ];
  const stamp = `// Sources: ${hashOf(sources)}\n`;
  const generated = inRoot(GENERATED_KERNEL);
  if (existsSync(generated) && readFileSync(generated, 'utf8').endsWith(stamp)) return;
  if (!succeeds(bundledNode(), [inRoot(COMPILER)])) fail('The kernel build failed.');
  appendFileSync(generated, stamp);
}
