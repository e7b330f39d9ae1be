import { readFileSync } from 'node:fs';
import type { Screen } from './screen.ts';

/** Presses a button that saves a file. */
export async function download(screen: Screen, button: string): Promise<{ name: string; bytes: Buffer; text: string }> {
  const [file] = await Promise.all([screen.page.waitForEvent('download'), screen.button(button).click()]);
  const bytes = readFileSync(await file.path());
  return { name: file.suggestedFilename(), bytes, text: bytes.toString() };
}
