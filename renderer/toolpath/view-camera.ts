import { Box3, Matrix4, OrthographicCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { ScreenMap } from './screen-map.ts';

export type ViewName = '3d' | 'top' | 'front' | 'side';

/** From the target towards the camera. Straight down would leave the turn about Z undefined. */
const VIEW_DIRECTIONS: Record<ViewName, Vector3> = {
  top: new Vector3(0, -1e-4, 1).normalize(),
  front: new Vector3(0, -1, 0),
  side: new Vector3(1, 0, 0),
  '3d': new Vector3(0.45, -1, 0.8).normalize(),
};
/** mm; beyond any machine, so nothing is ever behind the camera. */
const CAMERA_DISTANCE = 10_000;
const MIN_FITTED_MILLIMETRES = 10;
const FITTED_SHARE = 0.88;
/** Room for the buttons above and the legend below. */
const COVERED_PX = { top: 56, bottom: 28 };

/** A parallel projection with Z up, in which the camera's zoom is CSS pixels per mm. */
export class ViewCamera {
  readonly camera = new OrthographicCamera(-1, 1, 1, -1, 0, 2 * CAMERA_DISTANCE);
  readonly #controls: OrbitControls;

  /** A touch that does not move the camera is no change. */
  constructor(canvas: HTMLCanvasElement, onChange: (byHand: boolean) => void) {
    this.camera.up.set(0, 0, 1);
    this.#controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.#controls, { zoomToCursor: true, minZoom: 0.02, maxZoom: 2000 });
    this.lookFrom('3d');
    let isInHand = false;
    this.#controls.addEventListener('start', () => (isInHand = true));
    this.#controls.addEventListener('end', () => (isInHand = false));
    this.#controls.addEventListener('change', () => onChange(isInHand));
  }

  resize(widthPx: number, heightPx: number): void {
    Object.assign(this.camera, { left: -widthPx / 2, right: widthPx / 2, top: heightPx / 2, bottom: -heightPx / 2 });
    this.camera.updateProjectionMatrix();
  }

  lookFrom(view: ViewName): void {
    this.camera.position.copy(this.#controls.target).addScaledVector(VIEW_DIRECTIONS[view], CAMERA_DISTANCE);
    this.#controls.update();
  }

  /** Fills the view with the points (x, y, z of each), keeping its direction. */
  fit(coordinates: ArrayLike<number>): void {
    if (coordinates.length === 0) return;
    const [camera, controls] = [this.camera, this.#controls];
    const toView = camera.quaternion.clone().invert();
    const seen = new Box3();
    const point = new Vector3();
    for (let i = 0; i < coordinates.length; i += 3) {
      seen.expandByPoint(point.fromArray(coordinates, i).applyQuaternion(toView));
    }
    const size = seen.getSize(new Vector3()).clampScalar(MIN_FITTED_MILLIMETRES, Infinity);
    const freeHeight = 2 * camera.top - COVERED_PX.top - COVERED_PX.bottom;
    const zoom = FITTED_SHARE * Math.min((2 * camera.right) / size.x, freeHeight / size.y);
    camera.zoom = Math.max(zoom, controls.minZoom);
    const centre = seen.getCenter(point);
    centre.y += (COVERED_PX.top - COVERED_PX.bottom) / 2 / camera.zoom;
    centre.applyQuaternion(camera.quaternion);
    camera.position.sub(controls.target).add(centre);
    controls.target.copy(centre);
    camera.updateProjectionMatrix();
    controls.update();
  }

  /** For points that `toMachine` takes to machine coordinates. */
  mapOf(toMachine: Matrix4): ScreenMap {
    const { camera } = this;
    camera.updateMatrixWorld();
    const { right, top, zoom } = camera;
    const m = new Matrix4().multiplyMatrices(camera.matrixWorldInverse, toMachine).elements;
    return {
      x: [zoom * m[0], zoom * m[4], zoom * m[8], right + zoom * m[12]],
      y: [-zoom * m[1], -zoom * m[5], -zoom * m[9], top - zoom * m[13]],
      pxPerMillimetre: zoom,
      width: 2 * right,
      height: 2 * top,
    };
  }

  dispose(): void {
    this.#controls.dispose();
  }
}
