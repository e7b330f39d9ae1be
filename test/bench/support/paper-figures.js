// A paper's figures beside ours. Each file of test/bench/papers exports a list of experiments:
//
//     { title, isOutside, isSlow, run: () => [row, ...] }
//
// `isOutside` marks one that reads a curve from ../shared, and `isSlow` one too long for the tests. A row
// that does not agree carries the `cause` that was found.
import { PAPER_NAMES } from '../../../core/methods/choice.ts';

const show = (value) => (Number.isInteger(value) ? String(value) : Number(value.toPrecision(5)).toString());

function numericRow(rule, agrees) {
  return (figure, published, measured, cause) => ({
    figure,
    published: show(published),
    measured: show(measured),
    rule,
    agrees: agrees(measured / published),
    cause,
  });
}

/** Each takes the figure's name with its unit, the published value, ours, and a cause. */
export const time = numericRow('3 %', (ratio) => Math.abs(ratio - 1) <= 0.03);
export const error = numericRow('×2', (ratio) => ratio >= 0.5 && ratio <= 2);
export const count = numericRow('exact', (ratio) => ratio === 1);

/** An ordering or a bound, where the paper does not give all that its figure needs. The values are text. */
export function relation(figure, published, measured, agrees, cause) {
  return { figure, published, measured, rule: 'holds', agrees, cause };
}

/** What is wrong with a row, if anything: a disagreement without a cause, or a cause that no longer applies. */
export function faultOf({ agrees, cause }) {
  if (agrees) return cause && 'it agrees, yet a cause is listed';
  return cause ? undefined : 'it does not agree, and no cause is listed';
}

export async function experimentsOf(papers = PAPER_NAMES) {
  const lists = await Promise.all(papers.map((paper) => import(`../papers/${paper}.js`)));
  return lists.flatMap((list, i) => list.default.map((experiment) => ({ paper: papers[i], ...experiment })));
}
