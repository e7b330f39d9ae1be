import { expect, test } from 'vitest';
import { FileWatch, STEADY_LOOKS } from '../../core/jobs/file-watch.ts';

function setUp() {
  const disk = { text: 'old' as string | undefined, writes: 0, isLocked: false, duringRead: () => {} };
  const watch = new FileWatch<string>(
    {
      stamp: async () => (disk.text === undefined ? Promise.reject(new Error('gone')) : String(disk.writes)),
      async read() {
        const { text = '' } = disk;
        disk.duringRead();
        return disk.isLocked ? Promise.reject(new Error('locked')) : text;
      },
      identify: async (text) => text,
    },
    'old',
  );
  const write = (text: string | undefined): void => void Object.assign(disk, { text, writes: disk.writes + 1 });
  async function look(count = STEADY_LOOKS + 1): Promise<boolean> {
    for (let done = 0; done < count; done++) await watch.look();
    return watch.hasChanged;
  }
  return { disk, watch, write, look };
}

test('a change counts once the writing has stopped, and not if the text is the same', async () => {
  const { watch, write, look } = setUp();
  expect(await look()).toBe(false);
  for (const part of ['n', 'ne', 'new']) {
    write(part);
    expect(await look(STEADY_LOOKS)).toBe(false);
  }
  expect([await look(1), await watch.readChange()]).toEqual([true, 'new']);
  write('old');
  expect([await look(), await watch.readChange()]).toEqual([false, undefined]);
});

test('a file that is missing or locked is no change, and is looked at again', async () => {
  const { disk, write, look } = setUp();
  write(undefined);
  expect(await look()).toBe(false);
  write('new');
  disk.isLocked = true;
  expect(await look()).toBe(false);
  disk.isLocked = false;
  expect(await look(1)).toBe(true);
});

test.each(['before', 'during'])('a file that is written to again %s the reload is not handed over', async (when) => {
  const { disk, watch, write, look } = setUp();
  write('new');
  expect(await look()).toBe(true);
  if (when === 'before') write('hal');
  else disk.duringRead = () => write('hal');
  expect([await watch.readChange(), watch.hasChanged]).toEqual([undefined, false]);
});
