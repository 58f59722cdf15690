// A stretch of the belt: where it lies on the canvas, from the left edge on, and how large its blocks are.

export class Track {
  /**
   * @param {object} shape
   * @param {number} shape.width
   * @param {number} shape.floor the top of the belt
   * @param {number} shape.origin the model's position at the left edge
   * @param {number} shape.scale pixels to a unit
   * @param {number} shape.blockWidth
   * @param {number} shape.blockHeight
   * @param {number} shape.beltHeight
   * @param {boolean} shape.isWhole it has the whole chain, and is no close-up
   */
  constructor(shape) {
    this.width = shape.width;
    this.floor = shape.floor;
    this.origin = shape.origin;
    this.scale = shape.scale;
    this.blockWidth = shape.blockWidth;
    this.blockHeight = shape.blockHeight;
    this.beltHeight = shape.beltHeight;
    this.isWhole = shape.isWhole;
    this.roof = shape.floor - shape.blockHeight;
    this.middle = shape.floor - shape.blockHeight / 2;
    this.bottom = shape.floor + shape.beltHeight;
  }

  /** @param {number} position */
  x(position) {
    return (position - this.origin) * this.scale;
  }

  /** @param {number} x */
  positionAt(x) {
    return this.origin + x / this.scale;
  }
}
