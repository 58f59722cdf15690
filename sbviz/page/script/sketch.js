// A part of the picture that seldom changes. Copying it costs a tenth of drawing it, where no graphics card helps.

import { Canvas } from "./canvas.js";

export const SLACK = 2; // pixels more for one that slides, since both the slide and the copy's width are rounded

export class Sketch {
  constructor() {
    this.canvas = new Canvas(document.createElement("canvas"));
    this.key = "";
    // A phone may empty the canvases of a page in the background.
    this.canvas.element.addEventListener("contextrestored", () => {
      this.key = "";
    });
  }

  /**
   * Draw it anew, unless it would come out the same. True if it was drawn.
   * @param {Canvas} target to which it will be copied
   * @param {{width: number, height: number}} size
   * @param {unknown[]} facts all else that it depends on
   * @param {(canvas: Canvas) => void} draw
   */
  renew(target, { width, height }, facts, draw) {
    const key = [width, height, target.density, target.em, target.theme.background, ...facts].join();
    if (key === this.key) return false;
    this.key = key;
    const { density, em, family, theme } = target;
    Object.assign(this.canvas, { width, height, density, em, family, theme });
    this.canvas.begin();
    this.canvas.clear();
    draw(this.canvas);
    return true;
  }

  /**
   * Copy a part of it at its whole height, pixel for pixel.
   * @param {Canvas} target
   * @param {{left: number, top: number, width: number}} place there
   * @param {number} from how far in from the sketch's left edge the part begins
   */
  copy(target, { left, top, width }, from = 0) {
    const { element, density } = this.canvas;
    const columns = { from: Math.round(from * density), count: Math.round(width * density) };
    target.paste(element, columns, left, top, width);
  }
}
