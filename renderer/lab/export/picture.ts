// Parts of the page as a PNG. Libraries for this load an SVG copy of the page as an image, which the content security
// policy forbids, so this paints the little that the lab is made of: fills, rules, words and canvases.
import { themeColour } from '../../app/theme-store.ts';

const MARGIN_PX = 12;
const HEADING_PX = 28;
const MIN_SCALE = 2;

function paintWords(context: CanvasRenderingContext2D, text: Text): void {
  const range = new Range();
  for (const { 0: word, index } of text.data.matchAll(/\S+/g)) {
    range.setStart(text, index);
    range.setEnd(text, index + word.length);
    const { left, top, width, height } = range.getBoundingClientRect();
    context.fillText(word, left, top + height / 2, width);
  }
}

function paint(context: CanvasRenderingContext2D, element: Element): void {
  const style = getComputedStyle(element);
  if (style.display === 'none') return;
  const { left, top, width, height } = element.getBoundingClientRect();
  const fill = (colour: string, ...box: [number, number, number, number]): void => {
    context.fillStyle = colour;
    context.fillRect(...box);
  };
  const [under, beside] = [style.borderBottomWidth, style.borderLeftWidth].map(parseFloat);
  fill(style.backgroundColor, left, top, width, height);
  if (!element.matches('button, input')) {
    fill(style.borderBottomColor, left, top + height - under, width, under);
    fill(style.borderLeftColor, left, top, beside, height);
  }
  if (element instanceof HTMLCanvasElement) return context.drawImage(element, left, top, width, height);
  const takePen = (): void => {
    context.fillStyle = style.color;
    context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  };
  takePen();
  if (element instanceof HTMLInputElement) context.fillText(element.value, left + MARGIN_PX, top + height / 2);
  for (const child of element.childNodes) {
    takePen();
    if (child instanceof Text) paintWords(context, child);
    else if (child instanceof HTMLElement) paint(context, child);
  }
}

/** Side by side, under the lines of a heading. */
export function pictureOf(heading: readonly string[], parts: readonly Element[]): Promise<Blob> {
  // A table's heading follows its scrolling, so it is brought back to the top.
  for (const part of parts) part.parentElement?.scrollTo(0, 0);
  const boxes = parts.map((part) => part.getBoundingClientRect());
  const top = MARGIN_PX + HEADING_PX * heading.length;
  const width = boxes.reduce((sum, box) => sum + box.width + MARGIN_PX, MARGIN_PX);
  const height = top + Math.max(...boxes.map((box) => box.height)) + MARGIN_PX;
  const scale = Math.max(MIN_SCALE, devicePixelRatio);
  const canvas = Object.assign(document.createElement('canvas'), { width: scale * width, height: scale * height });
  const context = canvas.getContext('2d');
  if (!context) throw new Error('there is no canvas to paint on');
  context.scale(scale, scale);
  context.fillStyle = themeColour('panel');
  context.fillRect(0, 0, width, height);
  context.textBaseline = 'middle';
  context.fillStyle = themeColour('text');
  context.font = `600 16px ${getComputedStyle(document.body).fontFamily}`;
  heading.forEach((line, i) => context.fillText(line, MARGIN_PX, (i + 0.75) * HEADING_PX, width - 2 * MARGIN_PX));
  let left = MARGIN_PX;
  parts.forEach((part, i) => {
    context.setTransform(scale, 0, 0, scale, scale * (left - boxes[i].left), scale * (top - boxes[i].top));
    paint(context, part);
    left += boxes[i].width + MARGIN_PX;
  });
  return new Promise((resolve, reject) =>
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error('the picture is too large')))),
  );
}
