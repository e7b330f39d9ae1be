// Compiles the optimiser's kernel to WebAssembly, as a module that needs no file access to load.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundledNode, fail, inRoot, succeeds } from './steps.js';

export const GENERATED_KERNEL = join('core', 'planner', 'optimiser', 'kernel.generated.ts');

// Warning 112 is about vectors in exports, and only index.ts's exports reach JavaScript.
const OPTIONS = '-O3 --runtime stub --enable simd --noAssert --use abort= --disableWarning 112'.split(' ');

export function buildKernel() {
  const folder = mkdtempSync(join(tmpdir(), 'fairpath-kernel-'));
  const binary = join(folder, 'kernel.wasm');
  const compiler = inRoot('node_modules/assemblyscript/bin/asc.js');
  const isBuilt = succeeds(bundledNode(), [
    compiler,
    'core/planner/optimiser/kernel/index.ts',
    '-o',
    binary,
    ...OPTIONS,
  ]);
  const base64 = isBuilt ? readFileSync(binary, 'base64') : '';
  rmSync(folder, { recursive: true });
  if (!isBuilt) fail('The kernel build failed.');
  const source = `// Built from kernel/ by \`npm run build\`.\nexport const KERNEL_BASE64 = '${base64}';\n`;
  writeFileSync(inRoot(GENERATED_KERNEL), source);
}
