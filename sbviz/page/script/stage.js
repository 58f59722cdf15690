// The apparatus: a close-up with the belt's dial beside it, and under them the whole chain.

/** @import { Rect } from "./canvas.js" */
/** @import { Run } from "./run.js" */
/** @import { Track } from "./track.js" */

import { drawChain } from "./apparatus.js";
import { Camera } from "./camera.js";
import { Canvas, clamp } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { Conveyor } from "./conveyor.js";
import { Dial } from "./dial.js";
import { Layout } from "./layout.js";
import { Mark } from "./marks.js";
import { Pose } from "./pose.js";
import { WORDS } from "./words.js";

const FINGER_REACH = 24; // pixels by which a press may miss a block

export class Stage {
  /**
   * @param {HTMLCanvasElement} element
   * @param {Run} run
   */
  constructor(element, run) {
    this.canvas = new Canvas(element);
    this.dial = new Dial();
    this.closeupBelt = new Conveyor();
    this.wholeBelt = new Conveyor();
    /** @type {Track[]} */
    this.tracks = []; // as last drawn
    this.run = run;
    this.pose = new Pose(run);
    this.camera = new Camera(CONTENTS.view.reach, this.pose.positions);
    this.mark = new Mark();
  }

  /** @param {Run} run a new one */
  show(run) {
    this.run = run;
    this.pose = new Pose(run);
    this.camera = new Camera(CONTENTS.view.reach, this.pose.positions);
    this.mark = new Mark();
  }

  /**
   * The block that a press here means. Each track has the whole height of its part of the picture.
   * @param {number} x
   * @param {number} y
   */
  blockAt(x, y) {
    const track = this.tracks.find((each) => y <= each.bottom);
    if (!track || x > track.width) return null;
    const xs = this.pose.positions.map((position) => track.x(position));
    const misses = xs.map((each) => Math.abs(each - x));
    const block = misses.indexOf(Math.min(...misses));
    return misses[block] <= track.blockWidth / 2 + FINGER_REACH ? { track, block, x: xs[block] } : null;
  }

  /**
   * @param {object} frame
   * @param {number} frame.seconds since the last one
   * @param {number} frame.speed of playback, in real times; 0 in a pause
   * @param {number | null} frame.lit the block that is pointed at
   * @param {boolean} frame.isGrabbed the camera then stands still, or the block would slide from under the finger
   */
  draw({ seconds, speed, lit, isGrabbed }) {
    const { camera, canvas, pose, run } = this;
    const stepsASecond = speed * CONTENTS.view.steps_a_second;
    const daysASecond = stepsASecond / CONTENTS.setup.steps_per_day;
    const layout = new Layout(canvas, pose.wildness);
    pose.expose(seconds, speed);
    this.dial.read(run, seconds, daysASecond);
    this.mark.follow(run, speed ? seconds : 0, speed);
    if (!isGrabbed) camera.move(pose.positions, layout.span(camera), seconds, seconds * daysASecond);
    const closeup = layout.closeup(camera);
    const whole = layout.whole(camera);
    this.tracks = [closeup, whole];

    const { belt, chain } = run.simulation;
    const motion = {
      travel: chain.beltTravel + run.owed * chain.beltMove,
      speed: Math.max(this.dial.needle, belt.usualSpeed) * chain.dt * stepsASecond,
      surge: this.dial.glow,
    };
    canvas.begin();
    canvas.clear();
    this.drawFunnel(layout.inset, closeup, whole);
    canvas.clipped(layout.inset, () => {
      this.closeupBelt.draw(canvas, closeup, motion);
      drawChain(canvas, closeup, pose, lit);
    });
    this.dial.draw(canvas, layout.housing, run);
    this.wholeBelt.draw(canvas, whole, motion);
    drawChain(canvas, whole, pose, lit);
    this.mark.draw(canvas, whole, pose);
    canvas.pill(WORDS.index, whole.x(pose.index), whole.floor + whole.beltHeight / 2, canvas.theme.text);
  }

  /**
   * One patch of colour lies behind the close-up, and narrows to the stretch of the whole chain that it shows.
   * @param {Rect} inset
   * @param {Track} closeup
   * @param {Track} whole
   */
  drawFunnel(inset, closeup, whole) {
    const { pen, theme, corner } = this.canvas;
    const left = clamp(whole.x(closeup.origin), 0, whole.width);
    const right = clamp(whole.x(closeup.positionAt(closeup.width)), 0, whole.width);
    const bend = (closeup.bottom + whole.roof) / 2;
    this.canvas.box({ ...inset, height: 2 * corner }, theme.inset, corner);
    this.canvas.box({ ...inset, top: corner, height: inset.height - corner }, theme.inset);
    pen.beginPath();
    pen.moveTo(0, closeup.bottom);
    pen.bezierCurveTo(0, bend, left, bend, left, whole.roof);
    pen.lineTo(left, whole.floor);
    pen.lineTo(right, whole.floor);
    pen.lineTo(right, whole.roof);
    pen.bezierCurveTo(right, bend, closeup.width, bend, closeup.width, closeup.bottom);
    pen.fill();
  }
}
