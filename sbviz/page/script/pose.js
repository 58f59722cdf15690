// The chain as a frame shows it. Fast playback shows its mean over a while, as a camera would, so that nothing flashes.

/** @import { Run } from "./run.js" */

import { clamp, glide } from "./canvas.js";
import { CONTENTS } from "./contents.js";

const LEAST_EXPOSURE = 0.14; // seconds; even in real time a block can stick and slip ten times a second
// The paper's chain is just under both of these.
const TAME_SLIP = 90;
const TAME_BELT = 12;
const MOST_WILDNESS = 2.8;

/**
 * @typedef {object} Figure a block, as it is drawn
 * @property {number} position
 * @property {number} slipping the share of the time
 * @property {number} swept the share of the time for which it is in an avalanche
 * @property {number} glow of that avalanche, from 0 to 1
 * @property {number} way of its slip, from -1 to 1
 */

/**
 * Each block at this instant.
 * @param {Run} run
 * @param {boolean[]} swept
 * @returns {Figure[]}
 */
function figuresOf(run, swept = []) {
  const chain = run.simulation.chain;
  return chain.blocks.map((block, number) => {
    const slip = chain.slipOf(block);
    return {
      position: block.position + run.owed * block.move, // between two time steps, for smooth slow motion
      slipping: slip === 0 ? 0 : 1,
      swept: swept[number] ? 1 : 0,
      glow: swept[number] ? Math.tanh((-2.2 * block.slide) / chain.dt / chain.fastSlip) : 0,
      way: Math.sign(slip),
    };
  });
}

/**
 * Move each figure towards its goal.
 * @param {Figure[]} figures
 * @param {Figure[]} goals
 * @param {number} share of the way
 */
function approach(figures, goals, share) {
  figures.forEach((figure, block) => {
    const goal = goals[block];
    figure.position += share * (goal.position - figure.position);
    figure.swept += share * (goal.swept - figure.swept);
    figure.slipping += share * (goal.slipping - figure.slipping);
    figure.glow += share * (goal.glow - figure.glow);
    figure.way += share * (goal.way - figure.way);
  });
}

export class Pose {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.halfway = figuresOf(run); // smoothed once
    this.figures = figuresOf(run); // and twice, which is near to the window's triangle of weights
    this.blur = 0; // of fine patterns, from 0 to 1
  }

  /** From 1 up. A fast belt or a great drop in friction is as hard on the eye as faster playback. */
  get wildness() {
    const { belt, chain } = this.run.simulation;
    const ofBelt = Math.sqrt(Math.max(belt.usualSpeed / TAME_BELT, 1));
    return clamp((ofBelt * chain.fastSlip) / TAME_SLIP, 1, MOST_WILDNESS);
  }

  get positions() {
    return this.figures.map((figure) => figure.position);
  }

  get index() {
    return this.figures.reduce((total, figure) => total + figure.position, 0) / this.figures.length;
  }

  /**
   * @param {number} seconds since the last frame
   * @param {number} speed of playback
   * @param {boolean[]} swept which blocks are in an avalanche
   */
  expose(seconds, speed, swept) {
    const now = figuresOf(this.run, swept);
    if (now.length !== this.figures.length) {
      this.halfway = now;
      this.figures = figuresOf(this.run);
    }
    const haste = speed * this.wildness ** 2;
    const { crisp_speed, blurred_speed, longest_exposure } = CONTENTS.shutter;
    const openness = clamp((haste - crisp_speed) / (blurred_speed - crisp_speed), 0, 1);
    const exposure = Math.max(LEAST_EXPOSURE, openness * longest_exposure);
    const share = glide(0, 1, seconds, exposure / 4);
    this.blur = glide(this.blur, clamp(haste - blurred_speed, 0, 1), seconds, LEAST_EXPOSURE);
    approach(this.halfway, now, share);
    approach(this.figures, this.halfway, share);
  }
}
