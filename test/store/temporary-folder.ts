import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Removed when the test ends, after whatever the test set up later. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'fairpath-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
