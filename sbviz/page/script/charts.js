// The index and its daily log-returns, on one axis of days.

/** @import { Canvas } from "./canvas.js" */
/** @import { Close, Kind, Sight } from "./events.js" */
/** @import { Stretch } from "./plot.js" */
/** @import { Run } from "./run.js" */

import { CONTENTS } from "./contents.js";
import { DOT, Plot, settle } from "./plot.js";
import { plain, signedPercent } from "./words.js";

const LEAST_CROSSING_SECONDS = 20; // for a day: at fast playback the charts hold more days, and do not race
const PAPER_SECONDS = 0.25; // for which the paper is kept, where a day is shorter
const TURN_SECONDS = 0.07; // from a close to the renewal of one paper, and again to that of the other
const LEAST_INDEX_SPAN = 0.02; // of the index
const LEAST_RETURN = 0.005; // either way

/** @type {Kind[]} */
const KINDS = ["ordinary", "chance", "avalanche"];

/**
 * The closes in sight: those on the paper, and the rest up to today. The paper's last day belongs to both.
 * @param {Run} run
 * @param {Sight} sight
 * @param {Stretch} stretch
 */
function divide(run, { today, kindOf }, { paperDay, days }) {
  const closes = run.events.closes.filter((close) => close.day > paperDay - days - 1);
  const past = closes.filter((close) => close.day <= paperDay);
  const live = [...closes.filter((close) => close.day >= paperDay), today];
  // A fall turns orange back to its peak once it is deep enough.
  const facts = [past[past.length - 1]?.index, past.filter((close) => kindOf(close) === "avalanche").length];
  return { past, live, facts };
}

export class Charts {
  /**
   * @param {HTMLCanvasElement} index
   * @param {HTMLCanvasElement} returns
   */
  constructor(index, returns) {
    this.index = new Plot(index, plain, { hasDays: false });
    this.returns = new Plot(returns, signedPercent, { hasDays: true });
    this.days = CONTENTS.view.days;
  }

  /**
   * @param {Run} run
   * @param {Sight} sight
   * @param {object} frame
   * @param {number} frame.seconds since the last one
   * @param {number} frame.daysASecond while it plays
   * @param {boolean} frame.isPlaying
   */
  draw(run, sight, { seconds, daysASecond, isPlaying }) {
    const wantedDays = Math.max(CONTENTS.view.days, LEAST_CROSSING_SECONDS * daysASecond);
    this.days = settle(this.days, wantedDays, seconds, wantedDays);
    const pace = isPlaying ? daysASecond : 0;
    this.drawIndex(run, sight, this.stretch(run, pace, TURN_SECONDS), seconds);
    this.drawReturns(run, sight, this.stretch(run, pace, 2 * TURN_SECONDS), seconds);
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
   * @param {Sight} sight
   * @param {Stretch} stretch
   * @param {number} seconds
   */
  drawIndex(run, sight, stretch, seconds) {
    const plot = this.index;
    const canvas = plot.canvas;
    const { past, live, facts } = divide(run, sight, stretch);
    const values = [...past, ...live].map((close) => close.index);
    const lowest = Math.min(...values);
    const highest = Math.max(...values);
    const lacking = Math.max(LEAST_INDEX_SPAN * Math.abs(sight.today.index) - (highest - lowest), 0);
    plot.fit(lowest - lacking / 2, highest + lacking / 2, seconds);

    plot.slidePaper(stretch, [...facts, run.round?.firstDay], (sheet) => {
      this.shadeHeldDays(sheet, run, past);
      this.drawLine(sheet, sight, past);
    });
    this.shadeHeldDays(canvas, run, live);
    this.drawLine(canvas, sight, live);
    canvas.disc(plot.right, plot.y(sight.today.index), DOT * canvas.em, canvas.theme.text);
  }

  /**
   * Those on which the player holds the index.
   * @param {Canvas} canvas
   * @param {Run} run
   * @param {Close[]} closes
   */
  shadeHeldDays(canvas, run, closes) {
    closes.slice(1).forEach((next, row) => {
      const day = closes[row].day;
      if (!run.round?.daysIn.has(day)) return;
      const left = canvas.snap(this.index.x(day));
      const strip = { left, top: 0, width: canvas.snap(this.index.x(next.day)) - left, height: canvas.height };
      canvas.faded(0.2, () => canvas.box(strip, canvas.theme.accent));
    });
  }

  /**
   * @param {Canvas} canvas
   * @param {Sight} sight
   * @param {Close[]} closes
   */
  drawLine(canvas, sight, closes) {
    const { pen, theme, em } = canvas;
    const plot = this.index;
    for (const kind of KINDS) {
      pen.beginPath();
      closes.slice(1).forEach((close, row) => {
        if (sight.kindOf(close) !== kind) return;
        const before = closes[row];
        if (row === 0 || sight.kindOf(before) !== kind) pen.moveTo(plot.x(before.day), plot.y(before.index));
        pen.lineTo(plot.x(close.day), plot.y(close.index));
      });
      if (kind === "ordinary") canvas.stroke(theme.text, 0.15 * em, "round");
      else canvas.stroke(theme[kind], 0.21 * em, "round");
    }
  }

  /**
   * @param {Run} run
   * @param {Sight} sight
   * @param {Stretch} stretch
   * @param {number} seconds
   */
  drawReturns(run, sight, stretch, seconds) {
    const plot = this.returns;
    const { past, live, facts } = divide(run, sight, stretch);
    const returns = [...past, ...live].map((close) => close.logReturn);
    plot.fit(Math.min(-LEAST_RETURN, ...returns), Math.max(LEAST_RETURN, ...returns), seconds);
    plot.slidePaper(stretch, facts, (sheet) => this.drawBars(sheet, sight, past));
    this.drawBars(plot.canvas, sight, live);
  }

  /**
   * @param {Canvas} canvas
   * @param {Sight} sight
   * @param {Close[]} closes
   */
  drawBars(canvas, sight, closes) {
    const plot = this.returns;
    const zero = plot.y(0);
    const width = Math.max(0.8 * plot.dayWidth, 1);
    closes.slice(1).forEach((close, row) => {
      const kind = sight.kindOf(close);
      const bar = { left: plot.x(closes[row].day), top: zero, width, height: plot.y(close.logReturn) - zero };
      canvas.box(bar, canvas.theme[kind === "ordinary" ? "steel" : kind]);
    });
  }
}
