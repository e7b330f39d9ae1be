import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { request, type IncomingMessage, type RequestOptions } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { WebSocket, type ClientOptions } from 'ws';
import type { MachineStatus } from '../../core/control/status.ts';
import { commandService } from '../../core/service/launcher-link.ts';
import { LOG_FILE } from '../../core/service/log.ts';
import { ONLY_WATCHING } from '../../core/service/protocol/authority.ts';
import { MAX_BYTES_WHILE_BUSY, MAX_MESSAGES_AHEAD } from '../../core/service/server/intake.ts';
import { MAX_MESSAGE_BYTES, MAX_SOCKETS, MAX_STRANGERS } from '../../core/service/server/server.ts';
import { flood, sending } from './flood.ts';
import { Screen, socketUrl, until } from './screen.ts';
import { startTestService } from './test-service.ts';

async function get(url: string, options: RequestOptions) {
  const [response] = (await once(request(url, options).end(), 'response')) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** The HTTP status of an attempt to connect. */
function handshake(url: string, options: ClientOptions): Promise<number | undefined> {
  const socket = new WebSocket(url, options);
  return new Promise((resolve) => {
    socket.on('unexpected-response', (_, response) => resolve(response.resume().statusCode));
    socket.on('open', () => {
      socket.close();
      resolve(101);
    });
  });
}

/** The screen's files are served under a strict policy, and nothing else is. */
async function tryPaths(url: string): Promise<void> {
  const { host, port } = new URL(url);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#token=[\w-]{43}$/);

  const page = await get(url, { path: '/' });
  expect(page).toMatchObject({ status: 200, body: '<title>Screen</title>' });
  expect(page.headers['content-security-policy']).toBe(
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; " +
      `connect-src ws://${host}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`,
  );
  expect((await get(url, { path: '/assets/main.js?v=1' })).headers['content-type']).toMatch(/^text\/javascript/);

  const policyOf = async (path: string) => (await get(url, { path })).headers['content-security-policy'];
  expect(await policyOf('/assets/main.js')).toBe(await policyOf('/'));
  expect(await policyOf('/assets/lab-worker-a_1.js')).toBe(
    String(await policyOf('/')).replace("script-src 'self'", "$& 'wasm-unsafe-eval'"),
  );

  const outside = ['/../secret.txt', '/%2e%2e/secret.txt', '/assets/..%2f..%2fsecret.txt', '/..\\secret.txt'];
  for (const path of [...outside, '/../data/service.url', '/assets', '/%', '/%00', '//']) {
    expect(await get(url, { path }), path).toMatchObject({ status: 404, body: '' });
  }
  expect((await get(url, { path: '/', method: 'POST' })).status).toBe(405);
  expect((await get(url, { path: '/', headers: { Host: `other.invalid:${port}` } })).status).toBe(403);
}

/** A socket needs the token, its own Origin and its own Host. */
async function tryHandshakes(url: string): Promise<void> {
  const { origin, port } = new URL(url);
  const good = socketUrl(url);
  const bare = good.split('?')[0];
  const foreign = `other.invalid:${port}`;

  expect(await handshake(good, { origin })).toBe(101);
  for (const wrong of [bare, `${bare}?token=`, `${good}x`, good.slice(0, -1), `${bare}?role=launcher`]) {
    expect(await handshake(wrong, { origin }), wrong).toBe(401);
  }
  for (const wrong of [undefined, 'null', `http://${foreign}`, 'http://127.0.0.1:1']) {
    expect(await handshake(good, { origin: wrong }), wrong).toBe(403);
  }
  expect(await handshake(good, { origin: `http://${foreign}`, headers: { Host: foreign } })).toBe(403);
  expect(await handshake(good.replace('/socket', '/other'), { origin })).toBe(404);
}

async function tryMalformed(url: string): Promise<void> {
  const rogue = await Screen.connect(url);
  const invalid = [
    { type: 'selfDestruct' },
    { type: 'stop', extra: 1 },
    { type: 'setFeedOverride', percent: 201 },
    { type: 'jogStep', axis: 4, distance: 1, speed: 1 },
    { type: 'openFile', name: 'a', base64: '!' },
    null,
  ];
  for (const command of invalid) expect(await rogue.request(command)).toMatch(/^The command is not valid/);

  const stop = JSON.stringify({ id: 1, command: { type: 'stop' } });
  const intricate = JSON.stringify({
    id: 1,
    command: { type: 'setTools', note: '\\"\\', tools: Array(60_000).fill(0) },
  });
  for (const garbage of ['{', 'null', '{"command":{"type":"stop"}}', Buffer.from(stop), intricate]) {
    const { socket } = await Screen.connect(url);
    socket.send(garbage);
    socket.send(stop);
    expect((await once(socket, 'close'))[0]).toBe(1008);
  }
  const commas = { type: 'saveMacro', name: '"\\', text: '",'.repeat(50_000) };
  expect(await rogue.request(commas)).toBe(ONLY_WATCHING);
}

/** Sends only the start of a text frame of this length. Resolves to the code with which the socket is closed. */
async function announce(url: string, length: number, sentBytes: number): Promise<number> {
  const socket = new WebSocket(socketUrl(url), { origin: new URL(url).origin });
  const [[{ socket: stream }]] = (await Promise.all([once(socket, 'upgrade'), once(socket, 'open')])) as [
    IncomingMessage,
  ][];
  const start = Buffer.alloc(14 + sentBytes);
  start.set([0x81, 0xff]);
  start.writeBigUInt64BE(BigInt(length), 2);
  stream.write(start);
  return (await once(socket, 'close'))[0];
}

async function tryOversized(url: string): Promise<void> {
  expect(await announce(url, MAX_MESSAGE_BYTES + 1, 0)).toBe(1009);
  await announce(url, MAX_MESSAGE_BYTES, MAX_BYTES_WHILE_BUSY);
  expect((await get(url, { path: `/${'a'.repeat(20_000)}` })).status).toBe(431);
}

async function tryFloods(url: string): Promise<void> {
  const senders = [sending({ type: 'listRuns' }), sending({ type: 'home' }), (socket: WebSocket) => socket.ping()];
  await Promise.all(senders.map((send) => flood(url, send)));

  const { hostname, port, origin } = new URL(url);
  const idlers = Array.from({ length: MAX_STRANGERS + 1 }, () => connect(Number(port), hostname).resume());
  await Promise.any(idlers.map((idler) => once(idler, 'close')));
  expect((await get(url, { path: '/' })).status).toBe(200);
  for (const idler of idlers) idler.destroy();

  const crowd = Array.from({ length: MAX_SOCKETS }, () => new WebSocket(`${socketUrl(url)}&role=launcher`, { origin }));
  const failures = await Promise.all(crowd.map((socket) => once(socket, 'open').then(() => '', String)));
  expect(failures.join()).toContain('503');
  for (const socket of crowd) socket.terminate();
}

test('strangers and bad clients are refused while a job runs on to its end point', async () => {
  const { url, dataFolder, shutDown } = await startTestService();
  const screen = await Screen.connect(url);
  await screen.home();
  await screen.open('circle.ngc', 'G21 G90\nG2 X2 Y2 I2 F600\nG3 X2 Y2 J1\nM2\n');
  // At this it takes three minutes.
  await screen.send({ type: 'setFeedOverride', percent: 0.5 });
  await screen.send({ type: 'cycleStart' });
  await until(() => screen.status.speed > 0.049);
  const trail: MachineStatus[] = [];
  screen.socket.addEventListener('message', () => trail.push(screen.status));

  for (const attempt of [tryPaths, tryHandshakes, tryMalformed, tryOversized, tryFloods]) await attempt(url);
  await screen.nextStatus();
  // A hold or an underrun would show as a loss of speed.
  expect(trail.filter(({ state, speed }) => state !== 'running' || Math.abs(speed - 0.05) > 0.005)).toEqual([]);
  await screen.send({ type: 'setFeedOverride', percent: 100 });
  const { machinePosition } = await screen.reach('idle');
  expect(machinePosition).toEqual([2, 2, 4, 0].map((value) => expect.closeTo(value, 9)));
  expect(screen.states.slice(screen.states.indexOf('running'))).toEqual(['running', 'idle']);
  await until(() => screen.latest.jobs?.runs[0].outcome === 'finished');

  if (process.platform !== 'win32') expect(statSync(join(dataFolder, 'service.url')).mode & 0o777).toBe(0o600);
  await shutDown();
  const log = readFileSync(join(dataFolder, LOG_FILE), 'utf8');
  expect([log.match(/wrong token/g)?.length, log.match(/Too many messages/g)?.length]).toEqual([1, 3]);
  expect(log).toContain('Too large a message');
  expect(log).not.toContain(new URL(url).hash.slice('#token='.length, -1));
});

test('a client that waits for each reply is never cut off, nor one with a large file for a machine at rest', async () => {
  const screen = await Screen.connect((await startTestService()).url);
  const large = { type: 'openFile', name: 'a', base64: '!'.repeat(MAX_BYTES_WHILE_BUSY + 1) };
  expect(await screen.request(large)).toMatch(/^The command is not valid/);
  for (let count = 0; count < 3 * MAX_MESSAGES_AHEAD; count++) await screen.request(null);
  await screen.send({ type: 'stop' });
});

test('a Stop counts though its client hangs up straight after it', async () => {
  const { url } = await startTestService();
  const screen = await Screen.connect(url);
  await screen.send({ type: 'jogStep', axis: 0, distance: -5, speed: 0.01 });
  const { socket } = await Screen.connect(url);
  for (const type of ['listRuns', 'listRuns', 'stop']) sending({ type })(socket);
  socket.close();
  await screen.reach('unhomed');
  expect(screen.states).toContain('jogging');
});

test('a launcher cannot start motion', async () => {
  const { url } = await startTestService();
  await expect(commandService(url, { type: 'home' })).rejects.toThrow('Only a screen can send this command.');
  expect((await Screen.connect(url)).status.state).toBe('unhomed');
});

test('hostile names stay text', async () => {
  const { url } = await startTestService();
  const screen = await Screen.connect(url);
  const names = ['../../secret.txt', `'); DROP TABLE programs; --`, '<img src=x onerror=alert(1)>', 'a\0b\n"$(c)'];
  for (const name of names) {
    await screen.open(name, 'M2');
    expect(screen.latest.program?.program).toMatchObject({ name, text: 'M2' });
  }
  await until(() => screen.latest.jobs?.programs.length === names.length);
  expect(screen.latest.jobs?.programs.map(({ name }) => name)).toEqual(names.toReversed());
  for (const name of ['../machines/simulated-mill.json', '__proto__']) {
    expect(await screen.request({ type: 'openExample', name })).toBe('There is no such example.');
  }
});
