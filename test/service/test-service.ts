import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startService, type Service, type ServiceOptions } from '../../core/service/service.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { quickMill } from './quick-mill.ts';

/** A real service on loopback, with a small screen that has a secret beside it. */
export async function startTestService(options: Partial<ServiceOptions> = {}): Promise<Service & ServiceOptions> {
  const folder = temporaryFolder();
  const screenFolder = join(folder, 'screen');
  mkdirSync(join(screenFolder, 'assets'), { recursive: true });
  writeFileSync(join(screenFolder, 'index.html'), '<title>Screen</title>');
  writeFileSync(join(screenFolder, 'assets', 'main.js'), 'export {};');
  writeFileSync(join(screenFolder, 'assets', 'lab-worker-a_1.js'), 'export {};');
  writeFileSync(join(folder, 'secret.txt'), 'secret');

  const settings = { dataFolder: join(folder, 'data'), profileJson: quickMill(), screenFolder, ...options };
  const service = await startService(settings);
  if (!service) throw new Error('The data folder is locked.');
  onTestFinished(async () => void (await service.shutDown()));
  return { ...service, ...settings };
}
