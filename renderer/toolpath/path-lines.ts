import { BufferGeometry, Color, DataTexture, DynamicDrawUsage, InterleavedBuffer } from 'three';
import { InterleavedBufferAttribute, LineSegments, RedFormat, ShaderMaterial, Sphere } from 'three';
import { CELLS_A_SIDE, NO_CLASS, type Colouring } from './colouring.ts';
import { VERTEX_SIZE } from './path-batches.ts';

const VERTEX_SHADER = `
  uniform float cutDistance;
  attribute vec3 place;
  varying float along;
  varying float rapid;
  varying float light;
  void main() {
    along = place.x;
    rapid = place.y;
    light = place.z;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    // Where the path runs over itself, what is cut stays on top.
    if (along <= cutDistance) gl_Position.z -= 2e-6;
  }`;

const FRAGMENT_SHADER = `
  uniform vec3 palette[${NO_CLASS + 1}];
  uniform sampler2D cells;
  uniform float cellsPerMillimetre;
  uniform vec3 cutColour;
  uniform vec3 guessColour;
  uniform float cutDistance;
  uniform float knownDistance;
  uniform float dashLength;
  varying float along;
  varying float rapid;
  varying float light;
  void main() {
    if (rapid > 0.5 && fract(along / dashLength) > 0.5) discard;
    vec3 colour = along > knownDistance ? guessColour : palette[${NO_CLASS}];
    if (cellsPerMillimetre > 0.0) {
      int cell = min(int(along * cellsPerMillimetre), ${CELLS_A_SIDE ** 2 - 1});
      colour = palette[int(255.0 * texelFetch(cells, ivec2(cell % ${CELLS_A_SIDE}, cell / ${CELLS_A_SIDE}), 0).r + 0.5)];
    }
    gl_FragColor = vec4(along < cutDistance ? light * cutColour : cellsPerMillimetre > 0.0 ? colour : light * colour, 1.0);
  }`;

const DASH_PX = 9;
/** Beyond any path; a shader need not know Infinity. */
const FAR_MM = 1e30;

/** As the screen takes it, so that the shader converts nothing. */
const colourOf = (css: string): Color => new Color(css).convertLinearToSRGB();

/** One batch of the path's segments. */
export class PathLines extends LineSegments<BufferGeometry, ShaderMaterial> {
  readonly #buffer: InterleavedBuffer;
  readonly #uniforms = {
    palette: { value: Array.from({ length: NO_CLASS + 1 }, () => new Color()) },
    cells: { value: new DataTexture(new Uint8Array(CELLS_A_SIDE ** 2), CELLS_A_SIDE, CELLS_A_SIDE, RedFormat) },
    cellsPerMillimetre: { value: 0 },
    cutColour: { value: new Color() },
    guessColour: { value: new Color() },
    cutDistance: { value: -1 },
    knownDistance: { value: FAR_MM },
    dashLength: { value: 1 },
  };

  constructor(vertices: Float32Array) {
    super(new BufferGeometry(), new ShaderMaterial({ vertexShader: VERTEX_SHADER, fragmentShader: FRAGMENT_SHADER }));
    this.material.uniforms = this.#uniforms;
    this.#buffer = new InterleavedBuffer(vertices, VERTEX_SIZE).setUsage(DynamicDrawUsage);
    this.geometry.setAttribute('position', new InterleavedBufferAttribute(this.#buffer, 3, 0));
    this.geometry.setAttribute('place', new InterleavedBufferAttribute(this.#buffer, 3, 3));
    // Otherwise it would be worked out from the whole buffer, only to sort one object.
    this.geometry.boundingSphere = new Sphere();
    this.frustumCulled = false;
  }

  /** The buffer has been filled with this many vertices. */
  setCount(count: number): void {
    this.geometry.setDrawRange(0, count);
    if (count === 0) return;
    this.#buffer.addUpdateRange(0, VERTEX_SIZE * count);
    this.#buffer.needsUpdate = true;
  }

  /** `palette` has a colour for each class, and last one for the rest. */
  setColours(palette: readonly string[], cut: string, guess: string): void {
    this.#uniforms.palette.value = palette.map(colourOf);
    this.#uniforms.cutColour.value = colourOf(cut);
    this.#uniforms.guessColour.value = colourOf(guess);
  }

  setColouring(colouring: Colouring | undefined): void {
    this.#uniforms.cellsPerMillimetre.value = colouring?.length ? colouring.cells.length / colouring.length : 0;
    if (!colouring) return;
    this.#uniforms.cells.value.image.data = colouring.cells;
    this.#uniforms.cells.value.needsUpdate = true;
  }

  setDistances(cut: number, known: number | undefined): void {
    this.#uniforms.cutDistance.value = cut;
    this.#uniforms.knownDistance.value = known ?? FAR_MM;
  }

  setScale(pxPerMillimetre: number): void {
    this.#uniforms.dashLength.value = DASH_PX / pxPerMillimetre;
  }
}
