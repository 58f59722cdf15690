// An avalanche's mark on the chain: a stroke above the blocks that fall back, and its size on a pill.

/** @import { Avalanche } from "./avalanches.js" */
/** @import { Canvas } from "./canvas.js" */
/** @import { Pose } from "./pose.js" */
/** @import { Run } from "./run.js" */
/** @import { Track } from "./track.js" */

import { clamp, glide } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { change, WORDS, withNumber } from "./words.js";

const FULL_SWEEP = 0.3; // of a fast slip: a block that falls back at this speed has the whole stroke above it
const SWEEP_SECONDS = 0.08; // to come and to go

// In ems.
const SWEEP_WIDTH = 0.55;
const SWEEP_LIFT = 0.55;
const PILL_LIFT = 1.8;
export const MARK_ROOM = 2.7;

export class Mark {
  constructor() {
    /** @type {Avalanche | null} */
    this.avalanche = null;
    this.secondsLeft = 0;
    this.sweep = 0; // its opacity
  }

  /**
   * @param {Run} run
   * @param {number} seconds of playback since the last frame
   * @param {number} speed of playback
   */
  follow(run, seconds, speed) {
    // Faster playback tells only of deeper ones, so that they come no more often than one can read.
    const leastDepth = CONTENTS.avalanche.least_depth * Math.max(speed, 1);
    const isFalling = run.falling !== null && run.falling.depth >= leastDepth;
    if (isFalling) this.avalanche = run.falling;
    this.secondsLeft = isFalling ? CONTENTS.avalanche.hold_seconds : this.secondsLeft - seconds;
    this.sweep = glide(this.sweep, isFalling ? 1 : 0, seconds, SWEEP_SECONDS);
  }

  /**
   * @param {Canvas} canvas
   * @param {Track} track
   * @param {Pose} pose
   */
  draw(canvas, track, pose) {
    const avalanche = this.avalanche;
    if (!avalanche) return;
    const words = withNumber(avalanche.isCrash ? WORDS.crash : WORDS.fall, change(-avalanche.depth));
    canvas.faded(this.secondsLeft / CONTENTS.avalanche.fade_seconds, () => {
      canvas.faded(this.sweep, () => drawSweep(canvas, track, pose));
      canvas.pill(words, track.x(pose.index), track.roof - PILL_LIFT * canvas.em, canvas.theme.avalanche);
    });
  }
}

/**
 * Many blocks that slip only lag behind the belt. These really move towards the wall.
 * @param {Canvas} canvas
 * @param {Track} track
 * @param {Pose} pose
 */
function drawSweep(canvas, track, pose) {
  const pen = canvas.pen;
  const y = track.roof - SWEEP_LIFT * canvas.em;
  const fullSpeed = FULL_SWEEP * pose.run.simulation.chain.fastSlip;
  const points = pose.figures.map((figure) => ({
    x: track.x(figure.position),
    half: (Math.sqrt(clamp(-figure.velocity / fullSpeed, 0, 1)) * SWEEP_WIDTH * canvas.em) / 2,
  }));
  pen.beginPath();
  pen.moveTo(points[0].x - track.blockWidth, y);
  for (const { x, half } of points) pen.lineTo(x, y - half);
  pen.lineTo(points[points.length - 1].x + track.blockWidth, y);
  for (const { x, half } of points.reverse()) pen.lineTo(x, y + half);
  pen.fillStyle = canvas.theme.avalanche;
  pen.fill();
}
