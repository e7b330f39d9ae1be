import { expect, onTestFinished, test } from 'vitest';
import { GRBL_MILL, IRON } from '../conformance/machines.ts';
import { Application } from '../e2e/support/application.ts';
import { PtyBoard } from '../emulators/pty-board.ts';
import { Screen } from './screen.ts';

const BY_HAND = { ...GRBL_MILL, homeSwitches: false };
const POLLING = { timeout: 60_000, interval: 10 };

test('the port passes to a changed profile, and the spindle stops when the service ends or is killed', async () => {
  const board = await PtyBoard.start(BY_HAND, true, { iron: IRON, board: { resetsOnOpen: false } });
  const application = new Application();
  onTestFinished(async () => {
    await application.remove();
    await board.end();
  });
  const isTurning = async (): Promise<boolean> => (await board.iron()).spindleOn;

  for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
    const screen = await Screen.connect(await application.startOn(board.profileJson));
    await screen.reach('unhomed');
    if (signal === 'SIGTERM') {
      expect(await screen.request({ type: 'simulateEmergencyStop', pressed: true })).toContain('a real machine');
      await screen.send({ type: 'saveProfile', json: board.profileJson, replaces: GRBL_MILL.name });
      expect(await screen.reach('unhomed')).toMatchObject({ simulated: false, link: { state: 'connected' } });
    }
    await screen.send({ type: 'homeHere' });
    await screen.send({ type: 'setSpindle', direction: 'clockwise', rpm: 5000 });
    await expect.poll(isTurning, POLLING).toBe(true);
    await application.stop(signal);
    await expect.poll(isTurning, POLLING).toBe(false);
  }
});
