// The apparatus: a close-up, and under it the headline, the whole chain and the belt's wheel.

/** @import { Rect } from "./canvas.js" */
/** @import { Sight } from "./events.js" */
/** @import { Run } from "./run.js" */
/** @import { Track } from "./track.js" */

import { drawBelt, drawChain } from "./apparatus.js";
import { Camera } from "./camera.js";
import { Canvas, clamp } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { Layout } from "./layout.js";
import { Pose } from "./pose.js";
import { Wheel } from "./wheel.js";
import { change, IS_RIGHT_TO_LEFT, WORDS, whole, withNumber } from "./words.js";

/** @param {{word: string, number: number}} headline */
function wordsOf({ word, number }) {
  if (word === "avalanche") return withNumber(WORDS.avalanche, whole(number));
  if (word === "fast_day") return `${WORDS.fast_day} ${change(number)}`;
  return withNumber(word === "crash" ? WORDS.crash : WORDS.fall, change(number));
}

export class Stage {
  /**
   * @param {HTMLCanvasElement} element
   * @param {Run} run
   */
  constructor(element, run) {
    this.canvas = new Canvas(element);
    /** @type {Track[]} */
    this.tracks = []; // as last drawn
    this.run = run;
    this.pose = new Pose(run);
    this.camera = new Camera(CONTENTS.view.reach, this.pose.positions);
    this.wheel = new Wheel(run.simulation.belt);
  }

  /** @param {Run} run a new one */
  show(run) {
    this.run = run;
    this.pose = new Pose(run);
    this.camera = new Camera(CONTENTS.view.reach, this.pose.positions);
    this.wheel = new Wheel(run.simulation.belt);
  }

  /**
   * The block that a press here means. Each track has the whole height of its part of the picture.
   * @param {number} x
   * @param {number} y
   */
  blockAt(x, y) {
    const track = this.tracks.find((each) => y <= each.bottom) ?? this.tracks[1];
    if (!track || x > track.width) return null;
    const xs = this.pose.positions.map((position) => track.x(position));
    const misses = xs.map((each) => Math.abs(each - x));
    const block = misses.indexOf(Math.min(...misses));
    return misses[block] <= track.blockWidth / 2 + 24 ? { track, block, x: xs[block] } : null;
  }

  /**
   * @param {Sight} sight
   * @param {object} frame
   * @param {number} frame.seconds since the last one
   * @param {number} frame.speed of playback, in real times; 0 in a pause
   * @param {number | null} frame.lit the block that is pointed at
   * @param {boolean} frame.isGrabbed the camera then stands still, or the block would slide from under the finger
   */
  draw(sight, { seconds, speed, lit, isGrabbed }) {
    const { camera, canvas, pose, run } = this;
    const stepsASecond = speed * CONTENTS.view.steps_a_second;
    const daysASecond = stepsASecond / CONTENTS.setup.steps_per_day;
    const layout = new Layout(canvas, pose.wildness);
    pose.expose(seconds, speed, sight.swept);
    this.wheel.read(seconds, daysASecond);
    if (!isGrabbed) camera.move(pose.positions, layout.span(camera), seconds, seconds * daysASecond);
    const closeup = layout.closeup(camera);
    const overview = layout.whole(camera);
    this.tracks = [closeup, overview];

    const { belt, chain } = run.simulation;
    const motion = {
      travel: chain.beltTravel + run.owed * chain.beltMove,
      speed: Math.max(this.wheel.needle, belt.usualSpeed) * chain.dt * stepsASecond,
      isRandom: belt.isRandom,
      flare: sight.fastDay?.opacity ?? 0,
    };
    canvas.begin();
    canvas.clear();
    this.drawFunnel(layout.inset, closeup, overview);
    for (const track of this.tracks) {
      drawBelt(canvas, track, motion);
      drawChain(canvas, track, pose, lit);
    }
    // The dot that rides on the belt is the index.
    const radius = 0.33 * overview.beltHeight;
    canvas.disc(overview.x(pose.index), layout.wheel.y, radius, canvas.theme.text);
    this.wheel.draw(canvas, layout.wheel, sight.fastDay);
    if (sight.headline) this.drawHeadline(layout, sight.headline);
  }

  /**
   * @param {Layout} layout
   * @param {NonNullable<Sight["headline"]>} headline
   */
  drawHeadline(layout, headline) {
    const canvas = this.canvas;
    const words = wordsOf(headline).trim();
    const capitalised = words.charAt(0).toUpperCase() + words.slice(1);
    const colour = headline.word === "fast_day" ? canvas.theme.chance : canvas.theme.avalanche;
    const room = canvas.width - layout.wheel.size - canvas.em;
    const x = IS_RIGHT_TO_LEFT ? room : canvas.em;
    canvas.font(layout.headlineSize / canvas.em, "start", true);
    canvas.faded(headline.opacity, () => canvas.text(capitalised, x, layout.headlineY, colour, room - canvas.em));
  }

  /**
   * One patch of colour lies behind the close-up, and narrows to the stretch of the whole chain that it shows.
   * @param {Rect} inset
   * @param {Track} closeup
   * @param {Track} overview
   */
  drawFunnel(inset, closeup, overview) {
    const { pen, theme, em } = this.canvas;
    const corner = 0.8 * em;
    const left = clamp(overview.x(closeup.origin), 0, overview.width);
    const right = clamp(overview.x(closeup.positionAt(closeup.width)), 0, overview.width);
    const bend = (closeup.bottom + overview.roof) / 2;
    this.canvas.box({ ...inset, height: 2 * corner }, theme.inset, corner);
    this.canvas.box({ ...inset, top: corner, height: inset.height - corner }, theme.inset);
    pen.beginPath();
    pen.moveTo(0, closeup.bottom);
    pen.bezierCurveTo(0, bend, left, bend, left, overview.roof);
    pen.lineTo(left, overview.floor);
    pen.lineTo(right, overview.floor);
    pen.lineTo(right, overview.roof);
    pen.bezierCurveTo(right, bend, closeup.width, bend, closeup.width, closeup.bottom);
    pen.fill();
  }
}
