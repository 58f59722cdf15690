// A part of the picture that seldom changes. Copying it costs a tenth of drawing it, where no graphics card helps.

/** @import { Rect } from "./canvas.js" */

import { Canvas } from "./canvas.js";

export class Sketch {
  constructor() {
    this.canvas = new Canvas(document.createElement("canvas"));
    this.key = "";
  }

  /**
   * Draw it anew, unless it would come out the same.
   * @param {Canvas} target to which it will be copied
   * @param {{width: number, height: number}} size
   * @param {unknown[]} facts all else that it depends on
   * @param {(canvas: Canvas) => void} draw
   */
  renew(target, { width, height }, facts, draw) {
    const key = [width, height, target.density, target.em, target.theme.background, ...facts].join();
    if (key === this.key) return;
    this.key = key;
    const { density, em, family, theme } = target;
    Object.assign(this.canvas, { width, height, density, em, family, theme });
    this.canvas.begin();
    this.canvas.clear();
    draw(this.canvas);
  }

  /**
   * Copy a part of it, pixel for pixel.
   * @param {Canvas} target
   * @param {Rect} place there
   * @param {number} from how far in from the sketch's left edge the part begins
   */
  copy(target, place, from = 0) {
    const { element, density } = this.canvas;
    const [left, top, width, height] = [place.left, place.top, place.width, place.height].map((length) =>
      target.snap(length),
    );
    const pixels = (/** @type {number} */ length) => Math.round(length * density);
    target.pen.drawImage(element, pixels(from), 0, pixels(width), pixels(height), left, top, width, height);
  }
}
