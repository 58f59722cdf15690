// Where the close-up, the headline, the whole chain and the wheel lie on their canvas.

/** @import { Camera } from "./camera.js" */
/** @import { Canvas } from "./canvas.js" */

import { clamp } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { Track } from "./track.js";

export class Layout {
  /**
   * @param {Canvas} canvas
   * @param {number} wildness by which the blocks are seen from further away
   */
  constructor(canvas, wildness) {
    const { width, height, em } = canvas;
    this.canvas = canvas;
    this.beltHeight = canvas.snap(clamp(0.065 * height, em, 1.8 * em));
    const size = Math.min(clamp(0.22 * height, 4.2 * em, 6 * em), 0.25 * width);
    this.wheel = { x: width - size / 2, y: height - size / 2, size };
    this.floor = canvas.snap(this.wheel.y - this.beltHeight / 2);
    this.headlineSize = clamp(0.09 * height, 1.4 * em, 2.6 * em);

    // Taller blocks would flicker over too much of the screen. A low screen still needs ones that a finger can catch.
    const tallest = 0.09 * Math.max(innerHeight, 440);
    const room = this.floor - 1.7 * this.headlineSize;
    const wholeHeight = Math.min(0.33 * room, 0.14 * width, tallest);
    // What the close-up does not need, it shares with the funnel under it.
    const spare = Math.max(room - wholeHeight - 1.3 * tallest - this.beltHeight, 0);
    this.inset = { left: 0, top: 0, width, height: canvas.snap(room - wholeHeight - 0.6 * spare) };
    this.headlineY = this.floor - wholeHeight - 0.8 * this.headlineSize;
    this.wholeHeight = wholeHeight / wildness;
    // Of the close-up's blocks.
    this.blockHeight = Math.min(0.76 * (this.inset.height - this.beltHeight), tallest) / wildness;
    this.blockWidth = Math.min(0.5 * this.blockHeight, 0.065 * width);
  }

  /**
   * The length of belt that the close-up shows. It closes in on a chain too short to fill it.
   * @param {Camera} camera
   */
  span(camera) {
    const blocksAcross = this.inset.width / this.blockWidth;
    return Math.min(0.9 * blocksAcross * CONTENTS.setup.chain.rest_length, 1.1 * camera.reach);
  }

  /** @param {Camera} camera */
  closeup(camera) {
    const { width, height } = this.inset;
    return new Track({
      width,
      floor: height - this.beltHeight,
      origin: camera.start,
      scale: width / this.span(camera),
      blockWidth: this.blockWidth,
      blockHeight: this.blockHeight,
      beltHeight: this.beltHeight,
      isWhole: false,
    });
  }

  /** @param {Camera} camera */
  whole(camera) {
    const wall = 0.6 * this.canvas.em;
    const length = this.wheel.x - this.wheel.size / 2 - 2 * wall;
    const scale = length / camera.reach;
    return new Track({
      width: this.wheel.x,
      floor: this.floor,
      origin: -wall / scale,
      scale,
      blockWidth: Math.min((0.42 * length) / camera.blocks, 0.5 * this.wholeHeight),
      blockHeight: this.wholeHeight,
      beltHeight: this.beltHeight,
      isWhole: true,
    });
  }
}
