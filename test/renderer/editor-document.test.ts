import { expect, test } from 'vitest';
import { documentOf, fileOf } from '../../renderer/editor/document.ts';

test('a text of several slices keeps its lines and its characters, whatever ended them', async () => {
  const lines = Array.from({ length: 70_000 }, (_, line) => `G1 X${line} (Ä 🔧 and some more)`);
  const text = lines.map((line, index) => line + ['\n', '\r\n', '\r'][index % 3]).join('');
  const document = await documentOf(new TextEncoder().encode(text.trimEnd()));
  expect(document.line(65_537).text).toBe(lines[65_536]);
  expect((await (await fileOf(document, 'a.ngc')).text()) === `${lines.join('\n')}\n`).toBe(true);
});
