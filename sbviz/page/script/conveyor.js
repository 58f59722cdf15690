// The belt under a stretch of the apparatus, with chevrons that show how it moves.

/** @import { Canvas } from "./canvas.js" */
/** @import { Track } from "./track.js" */

import { between, clamp } from "./canvas.js";
import { Sketch, SLACK } from "./sketch.js";

// In its own heights.
export const BAND = 0.14; // its thickness
const CHEVRON_PITCH = 3.2;
const CHEVRON_ARM = 0.17;
const MARK_WIDTH = 0.1;
const ROLLER_RADIUS = 0.31;

// How far colours go from the belt's towards that of its marks, or towards the background.
const SURFACE_TINT = 0.4;
const INSIDE_TINT = 0.55;
const FAST_DAY_GLOW = 0.8;

// In chevrons passing a second. Marks that move any faster would flicker, so they blur away.
const BLURRED_RATE = 5;
const BLURRING_RATES = 2;

export class Conveyor {
  constructor() {
    this.chevrons = new Sketch();
  }

  /**
   * @param {Canvas} canvas
   * @param {Track} track
   * @param {{travel: number, speed: number, surge: number}} motion with its speed in units a second of watching
   */
  draw(canvas, track, { travel, speed, surge }) {
    const theme = canvas.theme;
    const height = track.beltHeight;
    const band = BAND * height;
    const pitch = CHEVRON_PITCH * height;
    const clarity = clamp((BLURRED_RATE - (speed * track.scale) / pitch) / BLURRING_RATES, 0, 1);
    const glow = FAST_DAY_GLOW * surge;
    const surface = between(between(theme.belt, theme.steel, SURFACE_TINT), theme.chance, glow);
    const inside = between(between(theme.belt, theme.background, INSIDE_TINT), theme.chance, glow / 2);
    const marks = between(inside, theme.steel, clarity);

    // Only the whole belt has ends, where it turns round.
    const end = track.isWhole ? height / 2 : 0;
    canvas.box({ left: 0, top: track.floor, width: track.width, height }, surface, end);
    const strip = { width: track.width + pitch + SLACK, height: height - 2 * band };
    this.chevrons.renew(canvas, strip, [inside, marks], (sheet) => drawChevrons(sheet, height, inside, marks));
    const pitches = track.x(travel) / pitch;
    const toNextChevron = (Math.ceil(pitches) - pitches) * pitch;
    const hollow = { left: end, top: track.floor + band, width: track.width - 2 * end };
    this.chevrons.copy(canvas, hollow, end + toNextChevron);

    if (!track.isWhole) return;
    const y = track.floor + end;
    for (const x of [end, track.width - end]) {
      canvas.disc(x, y, end - band, inside);
      traceRoller(canvas.pen, x, y, ROLLER_RADIUS * height, (travel * track.scale) / end);
      canvas.stroke(marks, MARK_WIDTH * height);
    }
  }
}

/**
 * @param {Canvas} sheet
 * @param {number} beltHeight
 * @param {string} ground
 * @param {string} ink
 */
function drawChevrons(sheet, beltHeight, ground, ink) {
  const { pen, width, height } = sheet;
  const arm = CHEVRON_ARM * beltHeight;
  const y = height / 2;
  sheet.clear(ground);
  pen.beginPath();
  for (let x = 0; x < width + arm; x += CHEVRON_PITCH * beltHeight) {
    pen.moveTo(x - arm / 2, y - arm);
    pen.lineTo(x + arm / 2, y);
    pen.lineTo(x - arm / 2, y + arm);
  }
  sheet.stroke(ink, MARK_WIDTH * beltHeight);
}

/**
 * A wheel with three spokes.
 * @param {CanvasRenderingContext2D} pen
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @param {number} angle
 */
function traceRoller(pen, x, y, radius, angle) {
  const third = (2 * Math.PI) / 3;
  pen.beginPath();
  for (let spoke = 0; spoke < 3; spoke++) {
    const from = (angle % third) + spoke * third;
    pen.moveTo(x, y);
    pen.arc(x, y, radius, from, from + third);
  }
}
