// The canvas and its camera, which is orthographic so that one scale holds everywhere. It draws only on a change.
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Model } from './model.js';

/** Toward the camera. From above it leans a little, so that y is up. */
export const DIRECTIONS = {
  '3-D': [0.62, -1, 0.62],
  Top: [0, -1e-4, 1],
  Front: [0, -1, 0],
  Side: [1, 0, 0],
};

const MARGIN = 1.06;
/** No more are drawn while the view moves, and all once it has rested for so many milliseconds. */
const MOVING_BOXES = { software: 10_000, hardware: 1_000_000 };
const REST = 300;

/** As on many remote desktops. */
function isSoftware(context: WebGL2RenderingContext): boolean {
  const name = context.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER;
  return /swiftshader|llvmpipe|software|basic render/i.test(String(context.getParameter(name)));
}

export class Viewer {
  /** Called after each drawing. */
  onDrawn?: () => void;
  private readonly renderer: THREE.WebGLRenderer;
  private readonly camera = new THREE.OrthographicCamera();
  private readonly controls: OrbitControls;
  private readonly pixel = new THREE.WebGLRenderTarget(1, 1);
  /** Half the width and height that must be in view. */
  private reach = [1, 1];
  private isDue = false;
  private size = '';

  constructor(
    private readonly canvas: HTMLCanvasElement,
    context: WebGL2RenderingContext,
    private readonly model: Model,
  ) {
    this.renderer = new THREE.WebGLRenderer({ canvas, context });
    this.renderer.setPixelRatio(devicePixelRatio);
    this.renderer.setClearAlpha(0);
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener('change', () => this.redraw());
    new ResizeObserver(() => this.size !== this.sizeNow && this.redraw()).observe(canvas);
    const budget = isSoftware(context) ? MOVING_BOXES.software : MOVING_BOXES.hardware;
    if (model.boxCount > budget) this.thinWhileMoving(budget / model.boxCount);
    canvas.addEventListener('webglcontextrestored', () => this.redraw());
  }

  /** The scene's length that one pixel spans. */
  get pixelSize(): number {
    return (2 * this.camera.top) / this.camera.zoom / this.canvas.clientHeight;
  }

  /** Where the x, y and z axes point on the screen, with its y upward. */
  get axes(): number[][] {
    const { elements } = this.camera.matrixWorldInverse;
    return [0, 4, 8].map((column) => elements.slice(column, column + 2));
  }

  redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      if (!this.fit()) return;
      this.renderer.render(this.model.root, this.camera);
      this.onDrawn?.();
    });
  }

  /** Fills the view with a box. Nothing is further than `depth` from it. */
  lookAt(box: readonly number[], depth: number, direction?: readonly number[]): void {
    const { camera, controls } = this;
    const toward = direction ? new THREE.Vector3(...direction) : camera.position.clone().sub(controls.target);
    controls.target.fromArray([0, 1, 2].map((a) => (box[a] + box[a + 3]) / 2));
    camera.position.copy(controls.target).add(toward.setLength(2 * depth));
    Object.assign(camera, { near: 0, far: 4 * depth, zoom: 1 });
    controls.update();
    camera.updateMatrixWorld();
    this.reach = [0, 1].map((d) =>
      this.axes.reduce(
        (sum, axis, a) => sum + (MARGIN * Math.abs(axis[d]) * (box[a + 3] - box[a])) / 2,
        1e-6,
      ),
    );
    this.redraw();
  }

  /** The net at a place on the canvas, or -1. */
  netAt(x: number, y: number): number {
    const { renderer, camera, canvas, pixel, model } = this;
    const bytes = new Uint8Array(4);
    camera.setViewOffset(canvas.clientWidth, canvas.clientHeight, x, y, 1, 1);
    renderer.setRenderTarget(pixel);
    model.whilePicking(() => renderer.render(model.root, camera));
    renderer.readRenderTargetPixels(pixel, 0, 0, 1, 1, bytes);
    renderer.setRenderTarget(null);
    camera.clearViewOffset();
    return bytes[0] + (bytes[1] << 8) + (bytes[2] << 16) - 1;
  }

  private get sizeNow(): string {
    return `${this.canvas.clientWidth} ${this.canvas.clientHeight}`;
  }

  private thinWhileMoving(share: number): void {
    let [timer, isHeld] = [0, false];
    this.controls.addEventListener('start', () => {
      clearTimeout(timer);
      isHeld = true;
    });
    this.controls.addEventListener('change', () => isHeld && this.model.thin(share));
    this.controls.addEventListener('end', () => {
      isHeld = false;
      timer = setTimeout(() => this.model.thin(1) && this.redraw(), REST);
    });
  }

  /** Matches the camera and the pixels to the canvas, unless that has no room. */
  private fit(): boolean {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return false;
    const top = Math.max(this.reach[1], (this.reach[0] * height) / width);
    Object.assign(this.camera, {
      top,
      bottom: -top,
      right: (top * width) / height,
      left: (-top * width) / height,
    });
    this.camera.updateProjectionMatrix();
    if (this.size !== this.sizeNow) this.renderer.setSize(width, height, false);
    this.size = this.sizeNow;
    return true;
  }
}
