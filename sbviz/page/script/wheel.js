// The belt's drive wheel, whose dial tells its speed and whether that is random.

/** @import { Belt } from "./belt.js" */
/** @import { Canvas } from "./canvas.js" */
/** @import { Sight } from "./events.js" */

import { clamp, glide } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { speedText, WORDS } from "./words.js";

/** @param {number} speed */
function angleOf(speed) {
  const { low, high } = CONTENTS.dial;
  const share = Math.log(clamp(speed, low, high) / low) / Math.log(high / low);
  return ((250 * (share - 0.5) - 90) * Math.PI) / 180;
}

export class Wheel {
  /** @param {Belt} belt */
  constructor(belt) {
    this.belt = belt;
    this.needle = belt.speed;
    this.written = belt.speed;
  }

  /**
   * At fast playback single days would flicker, so it shows their recent mean.
   * @param {number} seconds since the last frame
   * @param {number} daysASecond of playback
   */
  read(seconds, daysASecond) {
    const { swing_seconds, steadied_seconds, readable_pace, unreadable_pace } = CONTENTS.dial;
    const clarity = clamp((unreadable_pace - daysASecond) / (unreadable_pace - readable_pace), 0, 1);
    const swing = steadied_seconds + (swing_seconds - steadied_seconds) * clarity;
    this.needle = glide(this.needle, this.belt.speed, seconds, swing / 2);
    this.written = clarity || !this.belt.isRandom ? this.belt.speed : this.needle;
  }

  /**
   * @param {Canvas} canvas
   * @param {{x: number, y: number, size: number}} place
   * @param {Sight["fastDay"]} fastDay whose needle stays for as long as its headline
   */
  draw(canvas, { x, y, size }, fastDay) {
    const { pen, theme } = canvas;
    const { isRandom, scaling, table } = this.belt;
    const ink = isRandom ? theme.chance : theme.muted;
    /** @type {(slowest: number, fastest: number, colour: string) => void} */
    const drawArc = (slowest, fastest, colour) => {
      pen.beginPath();
      pen.arc(x, y, 0.385 * size, angleOf(slowest), angleOf(fastest));
      canvas.stroke(colour, 0.06 * size, "round");
    };
    /** @type {(speed: number, colour: string) => void} */
    const drawNeedle = (speed, colour) => {
      pen.beginPath();
      pen.moveTo(x, y);
      pen.lineTo(x + 0.36 * size * Math.cos(angleOf(speed)), y + 0.36 * size * Math.sin(angleOf(speed)));
      canvas.stroke(colour, 0.05 * size, "round");
    };

    canvas.disc(x, y, 0.5 * size, isRandom ? theme.random_belt : theme.belt);
    canvas.disc(x, y, 0.45 * size, theme.inset);
    drawArc(0, Infinity, theme.belt);
    if (isRandom) drawArc(table.min_speed * scaling, table.max_speed * scaling, ink);
    if (fastDay) canvas.faded(fastDay.opacity, () => drawNeedle(fastDay.speed, ink));
    drawNeedle(this.needle, theme.text);
    canvas.disc(x, y, 0.055 * size, theme.text);

    canvas.font((0.225 * size) / canvas.em, "center", true);
    canvas.text(speedText(this.written), x, y + 0.26 * size, theme.text, 0.5 * size);
    const lines = (isRandom ? WORDS.random_belt : WORDS.constant_belt).split(/ (?=\S+$)/);
    for (const [row, line] of lines.reverse().entries()) {
      canvas.text(line, x, y - (0.66 + 0.24 * row) * size, ink, size);
    }
  }
}
