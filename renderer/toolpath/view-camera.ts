import { Box3, OrthographicCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Vector } from '../../core/geometry/vector.ts';

export type ViewName = 'top' | '3d';

/** From the target towards the camera. Straight down would leave the turn about Z undefined. */
const VIEW_DIRECTIONS: Record<ViewName, Vector3> = {
  top: new Vector3(0, -1e-4, 1).normalize(),
  '3d': new Vector3(0.45, -1, 0.8).normalize(),
};
/** mm; beyond any machine, so nothing is ever behind the camera. */
const CAMERA_DISTANCE = 10_000;
const MIN_FITTED_MILLIMETRES = 10;
/** Room for the buttons above and the legend below. */
const FITTED_SHARE = { x: 0.88, y: 0.74 };

export interface ScreenPoint {
  readonly x: number;
  readonly y: number;
}

/** A parallel projection with Z up, in which the camera's zoom is CSS pixels per mm. */
export class ViewCamera {
  readonly camera = new OrthographicCamera(-1, 1, 1, -1, 0, 2 * CAMERA_DISTANCE);
  readonly controls: OrbitControls;

  constructor(canvas: HTMLCanvasElement) {
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { zoomToCursor: true, minZoom: 0.02, maxZoom: 2000 });
    this.lookFrom('3d');
  }

  resize(widthPx: number, heightPx: number): void {
    Object.assign(this.camera, { left: -widthPx / 2, right: widthPx / 2, top: heightPx / 2, bottom: -heightPx / 2 });
    this.camera.updateProjectionMatrix();
  }

  lookFrom(view: ViewName): void {
    this.camera.position.copy(this.controls.target).addScaledVector(VIEW_DIRECTIONS[view], CAMERA_DISTANCE);
    this.controls.update();
  }

  /** Fills the view with the points (x, y, z of each), keeping its direction. */
  fit(coordinates: ArrayLike<number>): void {
    if (coordinates.length === 0) return;
    const { camera, controls } = this;
    const toView = camera.quaternion.clone().invert();
    const seen = new Box3();
    const point = new Vector3();
    for (let i = 0; i < coordinates.length; i += 3) {
      seen.expandByPoint(point.fromArray(coordinates, i).applyQuaternion(toView));
    }
    const size = seen.getSize(new Vector3()).clampScalar(MIN_FITTED_MILLIMETRES, Infinity);
    const zoom = 2 * Math.min((camera.right * FITTED_SHARE.x) / size.x, (camera.top * FITTED_SHARE.y) / size.y);
    camera.zoom = Math.max(zoom, controls.minZoom);
    const centre = seen.getCenter(point).applyQuaternion(camera.quaternion);
    camera.position.sub(controls.target).add(centre);
    controls.target.copy(centre);
    camera.updateProjectionMatrix();
    controls.update();
  }

  /** CSS pixels from the top left corner. */
  project(position: Vector): ScreenPoint {
    const { x, y } = new Vector3(...position).project(this.camera);
    return { x: (x + 1) * this.camera.right, y: (1 - y) * this.camera.top };
  }
}
