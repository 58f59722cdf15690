// Where the close-up, the dial and the whole chain lie on their canvas.

/** @import { Camera } from "./camera.js" */
/** @import { Canvas } from "./canvas.js" */

import { clamp, PILL_HEIGHT } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { MARK_ROOM } from "./marks.js";
import { Track } from "./track.js";

const TALLEST_BLOCK = 0.08; // of the screen's height; taller ones would flicker over too much of it
const LOWEST_SCREEN = 440; // pixels; a lower one still needs blocks that a finger can catch
const BLOCK_ASPECT = 0.55; // its width, in its heights
const DIAL_ASPECT = 1.45;
const CLOSEUP_HEIGHT = 0.6; // of what the avalanche's mark leaves

// In heights of the close-up.
const CLOSEUP_BLOCK = 0.56;
const LEAST_CLOSEUP_BLOCK = 0.4;
const CLOSEUP_BELT = 0.2;
// In heights of the whole chain's room.
const WHOLE_BLOCK = 0.5;
const WHOLE_BELT = 0.3;
// In widths of the canvas.
const WIDEST_DIAL = 0.22;
const WIDEST_BLOCK = 0.055;
// In ems.
const GAP = 0.5;
const TALLEST_WHOLE_BELT = 2;

const BLOCK_LENGTH = 0.95; // in rest lengths: what a block covers in the close-up
const WIDEST_VIEW = 1.1; // in lengths of the whole belt: the close-up closes in on a chain too short to fill it
const WHOLE_FILL = 0.36; // of the room for each block of the whole chain

export class Layout {
  /**
   * @param {Canvas} canvas
   * @param {number} wildness by which the blocks are seen from further away
   */
  constructor(canvas, wildness) {
    this.canvas = canvas;
    this.wildness = wildness;
    this.tallestBlock = TALLEST_BLOCK * Math.max(innerHeight, LOWEST_SCREEN);
    const room = canvas.height - MARK_ROOM * canvas.em;
    const height = Math.min(CLOSEUP_HEIGHT * room, this.tallestBlock / LEAST_CLOSEUP_BLOCK);
    const dialWidth = Math.min(DIAL_ASPECT * height, WIDEST_DIAL * canvas.width);
    this.housing = { left: canvas.width - dialWidth, top: 0, width: dialWidth, height };
    this.inset = { left: 0, top: 0, width: this.housing.left - GAP * canvas.em, height };
    this.wholeRoom = room - height;
    // Of the close-up's blocks.
    this.blockHeight = Math.min(CLOSEUP_BLOCK * height, this.tallestBlock) / wildness;
    this.blockWidth = Math.min(BLOCK_ASPECT * this.blockHeight, WIDEST_BLOCK * canvas.width);
  }

  /**
   * The length of belt that the close-up shows.
   * @param {Camera} camera
   */
  span(camera) {
    const blocksAcross = this.inset.width / this.blockWidth;
    return Math.min(blocksAcross * BLOCK_LENGTH * CONTENTS.setup.chain.rest_length, WIDEST_VIEW * camera.reach);
  }

  /** @param {Camera} camera */
  closeup(camera) {
    const { width, height } = this.inset;
    const beltHeight = CLOSEUP_BELT * height;
    return new Track({
      width,
      floor: height - beltHeight,
      origin: camera.start,
      scale: width / this.span(camera),
      blockWidth: this.blockWidth,
      blockHeight: this.blockHeight,
      beltHeight,
      isWhole: false,
    });
  }

  /** @param {Camera} camera */
  whole(camera) {
    const { width, height, em } = this.canvas;
    const beltHeight = clamp(WHOLE_BELT * this.wholeRoom, PILL_HEIGHT * em, TALLEST_WHOLE_BELT * em);
    const fullHeight = Math.min(WHOLE_BLOCK * this.wholeRoom, this.wholeRoom - beltHeight, this.tallestBlock);
    const blockHeight = fullHeight / this.wildness;
    const scale = (width - 2 * beltHeight) / camera.reach;
    return new Track({
      width,
      floor: height - beltHeight,
      origin: -beltHeight / scale,
      scale,
      blockWidth: Math.min((WHOLE_FILL * width) / camera.blocks, BLOCK_ASPECT * blockHeight),
      blockHeight,
      beltHeight,
      isWhole: true,
    });
  }
}
