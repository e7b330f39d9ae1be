const POINTS_A_ROW = 1000;
const STEP_MM = 0.3;
const STEPOVER_MM = 0.2;
const ROWS_A_PATCH = 50;

/** Rolling hills with a finer ripple, cut off by a flat floor that leaves creases. */
function heightAt(x, y) {
  const hills = 6 * Math.sin(x / 23) * Math.cos(y / 31) + 0.8 * Math.sin(x / 4.1 + y / 9);
  return Math.max(-4, hills) - 8;
}

/** A zigzag finishing pass of about this many blocks, as CAM posts it. A million cover 300 by 200 mm. */
export function surfacingProgram(blocks) {
  return [...surfacingRows(blocks)].join('');
}

/** The same a row at a time, since ten million lines at once take gigabytes. */
export function* surfacingRows(blocks) {
  yield 'G21 G90 G17\nG0 Z20\nS12000 M3\n';
  for (let row = 0; row * POINTS_A_ROW < blocks; row++) {
    const lines = [];
    const y = -100 + STEPOVER_MM * (row % 1000);
    for (let point = 0; point < POINTS_A_ROW; point++) {
      const x = -150 + STEP_MM * (row % 2 === 0 ? point : POINTS_A_ROW - 1 - point);
      const place = `X${x.toFixed(3)} Y${y.toFixed(3)}`;
      const depth = `Z${heightAt(x, y).toFixed(3)}`;
      if (point === 0 && row % ROWS_A_PATCH === 0) lines.push('G0 Z5', `G0 ${place}`, `G1 ${depth} F600`, 'F3000');
      else lines.push(`G1 ${place} ${depth}`);
    }
    yield `${lines.join('\n')}\n`;
  }
  yield 'G0 Z20\nM30\n';
}
