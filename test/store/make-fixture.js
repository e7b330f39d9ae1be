// Works the built service as an operator would, and keeps its database as the fixture of the present store version.
// Run it once for each new migration: node test/store/make-fixture.js
import { constants, copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MIGRATIONS } from '../../core/store/migrations.ts';
import { openStore } from '../../core/store/store.ts';
import { quickMill } from '../service/quick-mill.ts';
import { ServiceProcess, until } from '../support/service-process.js';
import { contentsOf } from './contents.js';

const folder = mkdtempSync(join(tmpdir(), 'fairpath-'));
const data = join(folder, 'data');
/** Its touch plate covers the table, up to machine Z0. */
const mill = quickMill('Fräse');
const JOB = `G21 G90 G0 X0 Y0 Z2
G38.2 Z-3 F600
G10 L20 P1 Z0
G0 Z2
T2 M6
G43 H2 G0 Z2
o1 repeat [200]
G91 G1 X1 F600
X-1
o1 endrepeat
M2
`;
writeFileSync(join(folder, 'mill.json'), mill);
writeFileSync(join(folder, 'Tasche Ø6.ngc'), JOB);

async function runShortJob(service, name) {
  await service.open(name, `(${name})\nG21 G90 G1 X1.5 F1200\nY1.5\nM2\n`);
  await service.send('setDialect', { dialect: 'fanuc' });
  await until(() => service.latest.jobs.programs[0].cycleTime);
  await service.carryOut('cycleStart');
  return service.latest.jobs.programs[0].id;
}

async function withService(options, work, signal) {
  const service = new ServiceProcess(data, { options });
  try {
    await work(await service.connect());
  } finally {
    await service.end(signal);
  }
}

async function setUpShop(service) {
  await service.send('setPreferences', { preferences: { units: 'inch', theme: 'light', probing: { diameter: 6 } } });
  await service.send('saveMacro', { name: 'Warm up', text: 'M3 S3000\nG4 P60' });
  for (const name of ['spare', 'sold']) await service.send('saveProfile', { json: quickMill(name) });
  await service.send('selectProfile', { name: 'sold' });
  await service.carryOut('home');
  const removed = await runShortJob(service, 'removed.ngc');
  await service.send('selectProfile', { name: 'Fräse' });
  await service.send('deleteProfile', { name: 'sold' });
  await service.carryOut('home');
  await runShortJob(service, 'square.ngc');
  await service.send('removeProgram', { programId: removed });
  await service.send('setWorkOffset', { workSystem: 'G56', offset: [-1.25, 0.5, 3, 0], rotation: 30 });
  await service.send('setWorkOffset', { workSystem: 'G54', offset: [-2, -1, 0, 0], rotation: 0 });
  await service.carryOut('mdi', { text: 'G0 X0 Y0 Z2', units: 'mm' });
  const pace = { searchFeed: 10, touchFeed: 5, travelFeed: 50, backOff: 0.3 };
  const grid = { from: [0, 0], to: [2, 2], columns: 2, rows: 2, clearance: 1, depth: 0.5 };
  await service.carryOut('probe', { request: { routine: 'heightMap', pace, ...grid } });
  await service.send('followHeightMap', { enabled: false });
}

async function startJob(service) {
  await service.carryOut('home');
  await service.send('setWorkOffset', { workSystem: 'G54', offset: [-2, -1, 2.5, 0], rotation: 0 });
  await service.send('setTools', { tools: [{ number: 2, offset: [0, 0, 1], diameter: 6, comment: 'Ø6 flat' }] });
  await service.carryOut('cycleStart');
  await service.send('setTools', { tools: [{ number: 2, offset: [0, 0, 1.5], diameter: 6, comment: 'Ø6 flat' }] });
  await service.send('confirmTool', { tool: 2 });
  await service.send('cycleStart');
  await until(() => service.status.job?.pass > 10);
}

await withService(['--machine', join(folder, 'mill.json')], setUpShop, 'SIGTERM');
await withService([join(folder, 'Tasche Ø6.ngc')], startJob, 'SIGKILL');
await withService([], () => {}, 'SIGTERM');

const fixture = join(import.meta.dirname, 'fixtures', `version-${MIGRATIONS.length}`);
copyFileSync(join(data, 'fairpath.sqlite'), `${fixture}.sqlite`, constants.COPYFILE_EXCL);
const store = openStore(data);
writeFileSync(`${fixture}.json`, JSON.stringify(contentsOf(store)));
store.close();
rmSync(folder, { recursive: true });
