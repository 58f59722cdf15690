// The index and its daily returns, on one axis of days.

/** @import { Canvas } from "./canvas.js" */
/** @import { Stretch } from "./plot.js" */
/** @import { Run } from "./run.js" */

import { clamp } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { DOT, Plot, settle } from "./plot.js";
import { percent, plain } from "./words.js";

const LEAST_CROSSING_SECONDS = 20; // for a day: at fast playback the charts hold more days, and do not race
const PAPER_SECONDS = 0.25; // for which the paper is kept, where a day is shorter
const TURN_SECONDS = 0.07; // from a close to the renewal of one paper, and again to that of the other
const LEAST_INDEX_SPAN = 0.02; // of the index
const LEAST_RETURN = 0.005; // either way
const BAR_FILL = 0.8; // of a day
const THINNEST_BAR = 1; // pixels, or it would be faint
const HELD_OPACITY = 0.22; // of the days on which the player holds the index

// In ems.
const LINE = 0.15;
const SLEEVE = 0.55;
const THINNEST_SLEEVE = 0.35; // where days are narrow

/** @typedef {{day: number, index: number}} Point */

/**
 * Those on the paper, and the rest. The paper's last day belongs to both.
 * @param {Point[]} points
 * @param {Stretch} stretch
 */
function divide(points, { paperDay }) {
  return {
    past: points.filter((point) => point.day <= paperDay),
    recent: points.filter((point) => point.day >= paperDay),
  };
}

/**
 * @param {Run} run
 * @param {Stretch} stretch
 */
function closesIn(run, { paperDay, days }) {
  return run.closes.filter((close) => close.day > paperDay - days - 1);
}

/** @param {Point[]} closes */
function returnsOf(closes) {
  return closes.slice(1).map((close, row) => close.index / closes[row].index - 1);
}

export class Charts {
  /**
   * @param {HTMLCanvasElement} index
   * @param {HTMLCanvasElement} returns
   */
  constructor(index, returns) {
    this.index = new Plot(index, plain, { hasDays: false });
    this.returns = new Plot(returns, percent, { hasDays: true });
    this.days = CONTENTS.view.days;
  }

  /**
   * @param {Run} run
   * @param {object} frame
   * @param {number} frame.seconds since the last one
   * @param {number} frame.daysASecond while it plays
   * @param {boolean} frame.isPlaying
   */
  draw(run, { seconds, daysASecond, isPlaying }) {
    const wantedDays = Math.max(CONTENTS.view.days, LEAST_CROSSING_SECONDS * daysASecond);
    this.days = settle(this.days, wantedDays, seconds, wantedDays);
    const pace = isPlaying ? daysASecond : 0;
    this.drawIndex(run, this.stretch(run, pace, TURN_SECONDS), seconds);
    this.drawReturns(run, this.stretch(run, pace, 2 * TURN_SECONDS), seconds);
  }

  /**
   * A close has much else to draw, so each paper takes it in a little later, in a frame of its own.
   * @param {Run} run
   * @param {number} pace in days a second
   * @param {number} delay in seconds
   * @returns {Stretch}
   */
  stretch(run, pace, delay) {
    const stride = Math.max(Math.ceil(PAPER_SECONDS * pace), 1);
    const lag = delay * pace;
    const paperDay = stride * Math.floor((run.day - lag) / stride);
    return { today: run.day, days: this.days, paperDay, lead: stride + lag };
  }

  /**
   * @param {Run} run
   * @param {Stretch} stretch
   * @param {number} seconds
   */
  drawIndex(run, stretch, seconds) {
    const closes = closesIn(run, stretch);
    const plot = this.index;
    const canvas = plot.canvas;
    const now = { day: run.day, index: run.simulation.chain.index };
    const values = [...closes, now].map((point) => point.index);
    const lowest = Math.min(...values);
    const highest = Math.max(...values);
    const lacking = Math.max(LEAST_INDEX_SPAN * Math.abs(now.index) - (highest - lowest), 0);
    plot.fit(lowest - lacking / 2, highest + lacking / 2, seconds);

    const { past, recent } = divide(closes, stretch);
    plot.slidePaper(stretch, [past[past.length - 1]?.index, run.round?.firstDay], (sheet) => {
      this.shadeHeldDays(sheet, run, past);
      for (const avalanche of run.avalanches) this.drawSleeve(sheet, divide(avalanche.closes, stretch).past);
      this.drawLine(sheet, past);
    });
    const live = [...recent, now];
    this.shadeHeldDays(canvas, run, live);
    this.drawLine(canvas, live);
    canvas.disc(plot.right, plot.y(now.index), DOT * canvas.em, canvas.theme.text);
  }

  /**
   * @param {Canvas} canvas
   * @param {Run} run
   * @param {Point[]} points
   */
  shadeHeldDays(canvas, run, points) {
    points.slice(1).forEach((next, row) => {
      const day = points[row].day;
      if (!run.round?.daysIn.has(day)) return;
      const left = canvas.snap(this.index.x(day));
      const strip = { left, top: 0, width: canvas.snap(this.index.x(next.day)) - left, height: canvas.height };
      canvas.faded(HELD_OPACITY, () => canvas.box(strip, canvas.theme.accent));
    });
  }

  /**
   * @param {Canvas} canvas
   * @param {Point[]} fall
   */
  drawSleeve(canvas, fall) {
    const width = clamp(2 * this.index.dayWidth, THINNEST_SLEEVE * canvas.em, SLEEVE * canvas.em);
    this.trace(canvas, fall);
    canvas.stroke(canvas.theme.avalanche, width, "round");
  }

  /**
   * @param {Canvas} canvas
   * @param {Point[]} points
   */
  drawLine(canvas, points) {
    this.trace(canvas, points);
    canvas.stroke(canvas.theme.text, LINE * canvas.em, "round");
  }

  /**
   * @param {Canvas} canvas
   * @param {Point[]} points
   */
  trace(canvas, points) {
    canvas.pen.beginPath();
    for (const { day, index } of points) canvas.pen.lineTo(this.index.x(day), this.index.y(index));
  }

  /**
   * @param {Run} run
   * @param {Stretch} stretch
   * @param {number} seconds
   */
  drawReturns(run, stretch, seconds) {
    const closes = closesIn(run, stretch);
    const plot = this.returns;
    const returns = returnsOf(closes);
    plot.fit(Math.min(-LEAST_RETURN, ...returns), Math.max(LEAST_RETURN, ...returns), seconds);

    const { past, recent } = divide(closes, stretch);
    plot.slidePaper(stretch, [past[past.length - 1]?.index], (sheet) => this.drawBars(sheet, past));
    this.drawBars(plot.canvas, recent);
  }

  /**
   * @param {Canvas} canvas
   * @param {Point[]} closes
   */
  drawBars(canvas, closes) {
    const plot = this.returns;
    const zero = plot.y(0);
    const width = Math.max(BAR_FILL * plot.dayWidth, THINNEST_BAR);
    returnsOf(closes).forEach((value, row) => {
      const bar = { left: plot.x(closes[row].day), top: zero, width, height: plot.y(value) - zero };
      canvas.box(bar, value > 0 ? canvas.theme.steel : canvas.theme.avalanche);
    });
  }
}
