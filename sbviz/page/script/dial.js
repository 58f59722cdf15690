// The dial on the belt's drive. It tells whether the belt is steady or random, and when a day is fast.

/** @import { Belt } from "./belt.js" */
/** @import { Canvas, Rect } from "./canvas.js" */
/** @import { Run } from "./run.js" */

import { between, clamp, glide } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { Sketch } from "./sketch.js";
import { WORDS } from "./words.js";

// From the background's colour to that of chance.
const RANDOM_TINT = 0.16;
const FAST_TINT = 0.5;
const RIM_TINT = 0.45;

// In radii of the face.
const FACE_MARGIN = 0.22;
const FACE_HEIGHT = 1.85; // with the name under it
const NAME_DROP = 0.48;
const NAME_SIZE = 0.34;
const RIM = 0.1;
const RAY = 0.035;
const RAY_START = 0.9;
const LONGEST_RAY = 0.55;
const NEEDLE = 0.06;
const HUB = 0.12;

const LEAST_NAME = 0.9; // ems
const GLOW_SHADES = 12;

/** @typedef {{x: number, y: number, radius: number}} Hub the middle of the face, and its size */

export class Dial {
  constructor() {
    this.needle = CONTENTS.setup.belt.speed;
    this.surge = 0; // 1 on a fast day, and then fading to 0
    this.clarity = 1; // 1 while single days can be followed; at fast playback they would flicker
    this.face = new Sketch();
  }

  /** The surge in a few shades, so that what it tints need not be drawn anew in every frame. */
  get glow() {
    return Math.round(this.surge * GLOW_SHADES) / GLOW_SHADES;
  }

  /**
   * @param {Run} run
   * @param {number} seconds since the last frame
   * @param {number} daysASecond of playback
   */
  read(run, seconds, daysASecond) {
    const { fast_day, afterglow_days, swing_seconds, steadied_seconds, readable_pace, unreadable_pace } = CONTENTS.dial;
    const belt = run.simulation.belt;
    this.clarity = clamp((unreadable_pace - daysASecond) / (unreadable_pace - readable_pace), 0, 1);
    const swing = steadied_seconds + (swing_seconds - steadied_seconds) * this.clarity;
    this.needle = glide(this.needle, belt.speed, seconds, swing / 2);
    const isFast = belt.isRandom && belt.speed >= fast_day * belt.usualSpeed;
    const fading = Math.max(0, this.surge - (seconds * daysASecond) / afterglow_days);
    this.surge = Math.min(isFast ? 1 : fading, belt.isRandom ? this.clarity : 0);
  }

  /**
   * @param {Canvas} canvas
   * @param {Rect} housing
   * @param {Run} run
   */
  draw(canvas, housing, run) {
    const belt = run.simulation.belt;
    const fan = belt.isRandom && this.clarity ? run.closes.slice(-CONTENTS.dial.fan_days) : [];
    const speeds = fan.map((close) => close.beltSpeed);
    const facts = [belt.isRandom, belt.scaling, this.glow, this.clarity, speeds];
    this.face.renew(canvas, housing, facts, (face) => this.drawFace(face, belt, speeds));
    this.face.copy(canvas, housing);

    const hub = hubIn(housing);
    canvas.pen.beginPath();
    traceRay(canvas, hub, this.needle, 0, 1);
    canvas.stroke(canvas.theme.text, NEEDLE * hub.radius, "round");
    canvas.disc(hub.x, hub.y, HUB * hub.radius, canvas.theme.text);
  }

  /**
   * A constant belt has a grey dial. A random one has a fan, with a ray for each of its last days.
   * @param {Canvas} canvas
   * @param {Belt} belt
   * @param {number[]} speeds of those days
   */
  drawFace(canvas, belt, speeds) {
    const theme = canvas.theme;
    const housing = { left: 0, top: 0, width: canvas.width, height: canvas.height };
    const hub = hubIn(housing);
    const tint = RANDOM_TINT + (FAST_TINT - RANDOM_TINT) * this.glow;
    const ground = belt.isRandom ? between(theme.background, theme.chance, tint) : theme.raised;
    const ink = belt.isRandom ? between(theme.chance, theme.text, this.glow) : theme.text;

    canvas.box(housing, ground, canvas.corner);
    drawRim(canvas, hub, CONTENTS.dial.low, CONTENTS.dial.high, between(ground, theme.steel, RIM_TINT));
    if (belt.isRandom) {
      drawRim(canvas, hub, belt.table.min_speed * belt.scaling, belt.table.max_speed * belt.scaling, ink);
    }
    canvas.pen.beginPath();
    speeds.forEach((speed, row) => {
      const freshness = 1 - (speeds.length - 1 - row) / CONTENTS.dial.fan_days;
      traceRay(canvas, hub, speed, RAY_START, RAY_START - LONGEST_RAY * freshness);
    });
    canvas.faded(this.clarity, () => canvas.stroke(ink, RAY * hub.radius));

    canvas.font(Math.max((NAME_SIZE * hub.radius) / canvas.em, LEAST_NAME), "center", true);
    const name = belt.isRandom ? WORDS.random_belt : WORDS.constant_belt;
    canvas.text(name, hub.x, hub.y + NAME_DROP * hub.radius, ink, housing.width - FACE_MARGIN * hub.radius);
  }
}

/**
 * @param {Rect} housing
 * @returns {Hub}
 */
function hubIn({ left, top, width, height }) {
  const radius = Math.min(width / 2 / (1 + FACE_MARGIN), height / (FACE_HEIGHT + FACE_MARGIN));
  const margin = (height - FACE_HEIGHT * radius) / 2;
  return { x: left + width / 2, y: top + margin + radius * (1 + RIM), radius };
}

/**
 * @param {Canvas} canvas
 * @param {Hub} hub
 * @param {number} from a speed
 * @param {number} to
 * @param {string} colour
 */
function drawRim(canvas, { x, y, radius }, from, to, colour) {
  canvas.pen.beginPath();
  canvas.pen.arc(x, y, radius, angleOf(from), angleOf(to));
  canvas.stroke(colour, RIM * radius, "round");
}

/**
 * @param {Canvas} canvas
 * @param {Hub} hub
 * @param {number} speed at which it points
 * @param {number} from in radii
 * @param {number} to
 */
function traceRay(canvas, { x, y, radius }, speed, from, to) {
  const across = radius * Math.cos(angleOf(speed));
  const down = radius * Math.sin(angleOf(speed));
  canvas.pen.moveTo(x + from * across, y + from * down);
  canvas.pen.lineTo(x + to * across, y + to * down);
}

/**
 * The face is half a circle on a logarithmic scale, with the slow end on the left.
 * @param {number} speed
 */
function angleOf(speed) {
  const { low, high } = CONTENTS.dial;
  return Math.PI * (1 + Math.log(clamp(speed, low, high) / low) / Math.log(high / low));
}
