import { Matrix4, Scene, WebGLRenderer } from 'three';
import type { PathPreview } from '../../core/service/protocol/messages.ts';
import { themeColour } from '../app/theme-store.ts';
import { CLASS_COUNT, type Colouring } from './colouring.ts';
import { PathBatches } from './path-batches.ts';
import { PathLines } from './path-lines.ts';
import type { ScreenMap } from './screen-map.ts';
import { edgeEnds, TravelBox } from './travel-box.ts';
import type { Travel } from './travel-outline.ts';
import { pointsToFit, TurningPart } from './turning-part.ts';
import { ViewCamera, type ViewName } from './view-camera.ts';

/** From machine coordinates, and from the path's, which differ where it turns with A. */
export interface Projection {
  readonly machine: ScreenMap;
  readonly path: ScreenMap;
}

export interface SceneListener {
  onProjection(projection: Projection): void;
  /** Whether the picture is still being built up. */
  onBusy(isBusy: boolean): void;
}

export type Subject = 'path' | 'travel';

// Without a graphics card every frame costs processor time that the controller needs, so a job's progress is drawn
// a few times a second. The tool's marker is not part of the scene.
const PROGRESS_MS = 125;
const MAX_PIXEL_RATIO = 2;
const SEGMENTS_A_FRAME = { card: 150_000, software: 6000 };
const NOTHING_CUT = -1;

function isSoftware(context: WebGL2RenderingContext): boolean {
  const names = context.getExtension('WEBGL_debug_renderer_info');
  return /swiftshader|llvmpipe|software|basic render/i.test(
    context.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER),
  );
}

/**
 * Draws the path and the travel, and only when something has changed. The canvas keeps what was drawn, so a long path is
 * built up over several frames, and a job's progress adds only what has been cut since.
 */
export class ToolpathScene {
  readonly #renderer: WebGLRenderer;
  readonly #view: ViewCamera;
  readonly #batches: PathBatches;
  readonly #lines: PathLines;
  readonly #part: TurningPart;
  readonly #travelBox = new TravelBox();
  readonly #scene: Scene;
  readonly #listener: SceneListener;
  #path: PathPreview | undefined;
  #travel: Travel | undefined;
  /** What is kept in view, until the operator moves the camera. */
  #subject: Subject | undefined = 'path';
  #colouring: Colouring | undefined;
  #isolated: number | undefined;
  #cut = NOTHING_CUT;
  #cutDrawn = NOTHING_CUT;
  #degrees = 0;
  #needsClearing = true;
  #underWay: Generator<number, number> | undefined;
  #frame: number | undefined;
  #progressTimer: number | undefined;

  constructor(canvas: HTMLCanvasElement, context: WebGL2RenderingContext, listener: SceneListener) {
    this.#renderer = new WebGLRenderer({ canvas, context });
    this.#renderer.autoClear = false;
    this.#listener = listener;
    this.#batches = new PathBatches(SEGMENTS_A_FRAME[isSoftware(context) ? 'software' : 'card']);
    this.#lines = new PathLines(this.#batches.vertices);
    this.#part = new TurningPart(this.#lines);
    this.#scene = new Scene().add(this.#travelBox, this.#part);
    this.#view = new ViewCamera(canvas, (byHand) => {
      if (byHand) this.#subject = undefined;
      this.#redraw();
    });
    canvas.addEventListener('webglcontextrestored', () => this.applyTheme());
  }

  resize(widthPx: number, heightPx: number): void {
    this.#renderer.setDrawingBufferSize(widthPx, heightPx, Math.min(devicePixelRatio, MAX_PIXEL_RATIO));
    this.#view.resize(widthPx, heightPx);
    this.#refit();
  }

  applyTheme(): void {
    const palette = Array.from({ length: CLASS_COUNT + 1 }, (_, index) => {
      if (!this.#colouring) return 'path';
      if (this.#isolated !== undefined && index !== this.#isolated) return 'edge';
      return index < CLASS_COUNT ? `${this.#colouring.mode}-${index}` : 'faint';
    });
    this.#renderer.setClearColor(themeColour('well'));
    this.#lines.setColours(palette.map(themeColour), themeColour('go'), themeColour('caution'));
    this.#travelBox.setColours(themeColour('travel'), themeColour('grid'));
    this.#redraw();
  }

  /** With `isolated`, every other class fades. */
  setColouring(colouring: Colouring | undefined, isolated: number | undefined): void {
    this.#colouring = colouring;
    this.#isolated = isolated;
    this.#lines.setColouring(colouring);
    this.applyTheme();
  }

  setTravel(travel: Travel | undefined, gridMillimetres: number): void {
    this.#travel = travel;
    this.#travelBox.setTravel(travel, gridMillimetres);
    this.#refit();
  }

  setPath(path: PathPreview | undefined): void {
    // A new program is always brought into view; the same one at a new zero keeps the operator's camera.
    if (!this.#path) this.#subject = 'path';
    this.#path = path;
    this.#part.setPath(path);
    this.#refit();
  }

  /** Takes mm along the path, and A in machine degrees. */
  setProgress(cut: number | undefined, degrees: number): void {
    this.#cut = cut ?? NOTHING_CUT;
    this.#degrees = degrees;
    if (this.#isBehind) this.#drawProgress();
  }

  fit(subject: Subject): void {
    this.#subject = subject;
    this.#refit();
  }

  lookFrom(view: ViewName): void {
    this.#view.lookFrom(view);
    this.fit(this.#subject ?? 'path');
  }

  dispose(): void {
    window.clearTimeout(this.#progressTimer);
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#view.dispose();
    this.#renderer.dispose();
    // A browser allows only a few contexts, and frees an abandoned one late.
    this.#renderer.forceContextLoss();
  }

  get #isBehind(): boolean {
    return this.#cut !== this.#cutDrawn || this.#part.wouldTurnTo(this.#degrees);
  }

  #refit(): void {
    if (this.#subject) {
      const points = this.#path && this.#subject === 'path' ? pointsToFit(this.#path) : [];
      const corners = this.#travel ? edgeEnds(this.#travel).flatMap((corner) => corner.toArray()) : [];
      this.#view.fit(points.length > 3 ? points : corners);
    }
    this.#redraw();
  }

  #redraw(): void {
    this.#needsClearing = true;
    this.#listener.onBusy(true);
    this.#drawSoon();
  }

  #drawProgress(): void {
    this.#progressTimer ??= window.setTimeout(() => {
      this.#progressTimer = undefined;
      this.#drawSoon();
    }, PROGRESS_MS);
  }

  #drawSoon(): void {
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      this.#drawFrame();
    });
  }

  #drawFrame(): void {
    const isOutdated = this.#cut < this.#cutDrawn || this.#part.wouldTurnTo(this.#degrees);
    const clears = this.#needsClearing || (isOutdated && !this.#underWay);
    this.#needsClearing = false;
    if (clears || !this.#underWay) this.#begin(clears);
    const { value: count = 0, done = true } = this.#underWay?.next() ?? {};
    this.#lines.setCount(count);
    this.#travelBox.visible = clears;
    if (clears) this.#renderer.clear();
    if (clears || count > 0) this.#renderer.render(this.#scene, this.#view.camera);
    this.#listener.onBusy(!done);
    if (!done) return this.#drawSoon();
    this.#underWay = undefined;
    if (this.#isBehind) this.#drawProgress();
  }

  /** Begins the whole picture, or only what has been cut since the last. */
  #begin(isWhole: boolean): void {
    this.#part.turnTo(this.#degrees);
    this.#scene.updateMatrixWorld();
    const map = this.#view.mapOf(this.#lines.matrixWorld);
    const [from, to] = isWhole ? [-Infinity, Infinity] : [this.#cutDrawn, this.#cut];
    this.#underWay = this.#path && this.#batches.of(this.#path, map, from, to);
    this.#cutDrawn = this.#cut;
    this.#lines.setDistances(this.#cut, this.#path?.knownDistance?.[0]);
    this.#lines.setScale(map.pxPerMillimetre);
    if (isWhole) this.#listener.onProjection({ machine: this.#view.mapOf(new Matrix4()), path: map });
  }
}
