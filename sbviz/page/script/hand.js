// Pulling a block, by finger, mouse or the arrow keys.

/** @import { Stage } from "./stage.js" */
/** @import { Track } from "./track.js" */

import { clamp } from "./canvas.js";

const PULL_A_SECOND = 8; // by an arrow key, in rest lengths

/** @type {Record<string, number | undefined>} */
const PULLING_KEYS = { ArrowLeft: -1, ArrowRight: 1 };
/** @type {Record<string, number | undefined>} */
const CHOOSING_KEYS = { ArrowDown: -1, ArrowUp: 1 };

/**
 * @typedef {object} Grab
 * @property {number} pointer its id, since a second finger is ignored
 * @property {Track} track
 * @property {number} block
 * @property {number} startX
 * @property {number} offset of the block's middle from the pointer, in pixels
 */

export class Hands {
  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
    /** @type {Grab | null} */
    this.grab = null;
    this.pull = 0; // the way that an arrow key pulls
    this.isKeyed = false; // whether the keyboard is in use here
    const element = stage.canvas.element;
    element.addEventListener("pointerdown", (event) => this.press(event));
    element.addEventListener("pointermove", (event) => this.move(event));
    element.addEventListener("pointerup", (event) => this.lift(event));
    element.addEventListener("pointercancel", () => this.letGo());
    element.addEventListener("keydown", (event) => this.pressKey(event));
    element.addEventListener("keyup", (event) => this.liftKey(event));
    element.addEventListener("blur", () => {
      this.isKeyed = false;
      this.letGo();
    });
  }

  get simulation() {
    return this.stage.run.simulation;
  }

  /** The block to light up. */
  get lit() {
    if (this.grab) return this.grab.block;
    return this.isKeyed ? this.stage.camera.block : null;
  }

  /** @param {PointerEvent} event */
  press(event) {
    this.isKeyed = false;
    const found = this.stage.blockAt(event.offsetX, event.offsetY);
    if (!found || this.grab || event.button !== 0) return;
    const { track, block, x } = found;
    this.grab = { pointer: event.pointerId, track, block, startX: event.offsetX, offset: x - event.offsetX };
    this.stage.canvas.element.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  move(event) {
    const grab = this.grab;
    const style = this.stage.canvas.element.style;
    if (!grab) {
      style.cursor = !this.stage.run.isLocked && this.stage.blockAt(event.offsetX, event.offsetY) ? "grab" : "";
      return;
    }
    const isTap = !this.simulation.hand && Math.abs(event.offsetX - grab.startX) < 5;
    if (isTap || event.pointerId !== grab.pointer || this.stage.run.isLocked) return;
    style.cursor = "grabbing";
    this.simulation.hold(grab.block, grab.track.positionAt(event.offsetX + grab.offset));
  }

  /** @param {PointerEvent} event */
  lift(event) {
    if (event.pointerId !== this.grab?.pointer) return;
    if (this.grab.track.isWhole) this.stage.camera.follow(this.grab.block);
    this.letGo();
  }

  /** @param {KeyboardEvent} event */
  pressKey(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const camera = this.stage.camera;
    const pull = PULLING_KEYS[event.key];
    const choice = CHOOSING_KEYS[event.key];
    if (pull) {
      this.pull = pull;
    } else if (choice) {
      this.letGo();
      camera.follow(clamp(camera.block + choice, 0, camera.blocks - 1));
    }
    if (pull || choice) {
      this.isKeyed = true;
      event.preventDefault();
    }
  }

  /** @param {KeyboardEvent} event */
  liftKey(event) {
    this.isKeyed ||= event.key === "Tab";
    if (PULLING_KEYS[event.key] === this.pull) this.letGo();
  }

  /**
   * An arrow key pulls for as long as it is down.
   * @param {number} seconds
   */
  tick(seconds) {
    if (!this.pull || this.stage.run.isLocked) return;
    const { chain, hand } = this.simulation;
    const block = Math.min(this.stage.camera.block, chain.blocks.length - 1);
    const place = hand ? hand.place : chain.blocks[block].position;
    this.simulation.hold(block, place + this.pull * PULL_A_SECOND * chain.table.rest_length * seconds);
  }

  letGo() {
    if (this.grab) this.stage.camera.mustGlide = true;
    this.grab = null;
    this.pull = 0;
    this.simulation.release();
  }
}
