// A canvas that follows its size on the page, with the few shapes that the picture needs.

import { CONTENTS } from "./contents.js";
import { IS_RIGHT_TO_LEFT } from "./words.js";

/** @typedef {{left: number, top: number, width: number, height: number}} Rect */

export const PREFERS_LIGHT = matchMedia("(prefers-color-scheme: light)");
const FAINTEST = 1 / 255; // opacity that shows
const MOST_DENSITY = 2; // pixels to a CSS pixel; more costs a phone more than it shows
const LEAST_CORNER = 2.2; // pixels; a smaller one is not worth its cost

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/**
 * A value on its way to a goal, after some seconds of an approach that has this time constant.
 * @param {number} value
 * @param {number} goal
 * @param {number} seconds
 * @param {number} constant
 */
export function glide(value, goal, seconds, constant) {
  return goal + (value - goal) * Math.exp(-seconds / constant);
}

/**
 * A colour part of the way from one to another. All three are written as #rrggbb.
 * @param {string} one
 * @param {string} other
 * @param {number} share
 */
export function between(one, other, share) {
  const start = Number.parseInt(one.slice(1), 16);
  const end = Number.parseInt(other.slice(1), 16);
  let mixed = 0;
  for (const bits of [0, 8, 16]) {
    mixed |= Math.round(((start >> bits) & 255) * (1 - share) + ((end >> bits) & 255) * share) << bits;
  }
  return `#${mixed.toString(16).padStart(6, "0")}`;
}

/**
 * From 0 to 1, with a soft start and end.
 * @param {number} share
 */
export function eased(share) {
  const part = clamp(share, 0, 1);
  return part * part * (3 - 2 * part);
}

export class Canvas {
  /** @param {HTMLCanvasElement} element */
  constructor(element) {
    this.element = element;
    this.pen = /** @type {CanvasRenderingContext2D} */ (element.getContext("2d", { alpha: false }));
    this.width = 0;
    this.height = 0;
    this.em = 0; // the size of small text
    this.family = "";
    this.density = 1;
    this.sharpness = 1;
    this.theme = CONTENTS.themes.dark;
  }

  /** A course's site can fold the page's frame away. */
  get hasRoom() {
    return this.height > 0 && this.width > 6 * this.em;
  }

  /**
   * Call it at first, and when the layout or the device's theme has changed.
   * @param {number} sharpness the share of the screen's pixels, along each side, that it is to have
   */
  measure(sharpness) {
    const style = getComputedStyle(this.element);
    this.sharpness = sharpness;
    this.density = sharpness * Math.min(devicePixelRatio, MOST_DENSITY);
    this.width = this.snap(this.element.clientWidth);
    this.height = this.snap(this.element.clientHeight);
    this.em = 0.8 * Number.parseFloat(style.fontSize);
    this.family = style.fontFamily;
    this.theme = PREFERS_LIGHT.matches ? CONTENTS.themes.light : CONTENTS.themes.dark;
  }

  /** Begin a frame. Lengths are in CSS pixels. */
  begin() {
    const { element, pen, density } = this;
    const width = Math.round(this.width * density);
    const height = Math.round(this.height * density);
    if (element.width !== width || element.height !== height) {
      element.width = width;
      element.height = height;
    }
    this.place(0, 0, 0);
    pen.lineJoin = "bevel";
    pen.textBaseline = "middle";
    pen.direction = IS_RIGHT_TO_LEFT ? "rtl" : "ltr";
  }

  clear() {
    this.box({ left: 0, top: 0, width: this.snap(this.width), height: this.snap(this.height) }, this.theme.background);
  }

  /**
   * Draw about this point from now on, with what is above it leaning to the right by so much of its height.
   * @param {number} x
   * @param {number} y
   * @param {number} lean
   */
  place(x, y, lean) {
    const density = this.density;
    this.pen.setTransform(density, 0, -lean * density, density, x * density, y * density);
  }

  /**
   * Safari has had `roundRect` only since 2022, and gets square corners before.
   * @param {Rect} rect
   * @param {string} colour
   */
  box({ left, top, width, height }, colour, corner = 0) {
    const pen = this.pen;
    pen.fillStyle = colour;
    if (corner < LEAST_CORNER || !pen.roundRect) {
      pen.fillRect(left, top, width, height);
      return;
    }
    pen.beginPath();
    pen.roundRect(left, top, width, height, corner);
    pen.fill();
  }

  /**
   * A stretch of a picture's columns, onto whole pixels. Smoothing would treble the cost.
   * @param {HTMLCanvasElement} picture
   * @param {{from: number, count: number}} columns
   * @param {number} left
   * @param {number} top
   * @param {number} width
   */
  paste(picture, { from, count }, left, top, width) {
    const pen = this.pen;
    const height = picture.height / this.density;
    pen.imageSmoothingEnabled = false;
    pen.drawImage(picture, from, 0, count, picture.height, this.snap(left), this.snap(top), this.snap(width), height);
    pen.imageSmoothingEnabled = true; // or Firefox would give boxes jagged edges too
  }

  /**
   * The nearest length that is a whole number of the screen's pixels.
   * @param {number} length
   */
  snap(length) {
    return Math.round(length * this.density) / this.density;
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} radius
   * @param {string} colour
   */
  disc(x, y, radius, colour) {
    this.pen.fillStyle = colour;
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    this.pen.fill();
  }

  /**
   * Draw the path that the pen has traced.
   * @param {string} colour
   * @param {number} width
   * @param {CanvasLineCap} ends round ones are dear
   */
  stroke(colour, width, ends = "butt") {
    this.pen.lineCap = ends;
    this.pen.strokeStyle = colour;
    this.pen.lineWidth = width;
    this.pen.stroke();
  }

  /**
   * Choose the type for `text`.
   * @param {number} size in ems
   * @param {CanvasTextAlign} align
   */
  font(size, align, isBold = false) {
    this.pen.font = `${isBold ? 600 : 400} ${Math.round(size * this.em)}px ${this.family}`;
    this.pen.textAlign = align;
  }

  /**
   * @param {string} words
   * @param {number} x
   * @param {number} y
   * @param {string} colour
   * @param {number} room into which longer words are squeezed
   */
  text(words, x, y, colour, room = this.width) {
    this.pen.fillStyle = colour;
    this.pen.fillText(words, x, y, room);
  }

  /**
   * @param {Rect} rect
   * @param {() => void} draw
   */
  clipped({ left, top, width, height }, draw) {
    this.pen.save();
    this.pen.beginPath();
    this.pen.rect(left, top, width, height);
    this.pen.clip();
    draw();
    this.pen.restore();
  }

  /**
   * @param {number} opacity
   * @param {() => void} draw
   */
  faded(opacity, draw) {
    if (opacity < FAINTEST) return;
    const before = this.pen.globalAlpha;
    this.pen.globalAlpha = before * Math.min(opacity, 1);
    draw();
    this.pen.globalAlpha = before;
  }
}
