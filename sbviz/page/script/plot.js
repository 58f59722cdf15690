// A chart of days, on paper that slides to the left. What is past is drawn once on the paper, and only the rest live.

import { Canvas, clamp, glide } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { Sketch, SLACK } from "./sketch.js";
import { WORDS, whole } from "./words.js";

const AXIS_SECONDS = 0.12; // over which an axis follows its data
const LEAST_TICKS = 3.5; // asked for, since rounding can leave less than half

// In spans of an axis.
const AXIS_MARGIN = 0.12; // at either end, when it is fitted
const LEAST_MARGIN = 0.05;
const LEAST_FILL = 0.6;
const ARRIVED = 0.004;

// In ems.
const LABEL_GAP = 0.4;
const LABEL_SIZE = 0.92;
export const DOT = 0.3;

/**
 * @typedef {object} Stretch of days
 * @property {number} today with its fraction, at the right edge
 * @property {number} days across the chart
 * @property {number} paperDay the last one on the paper
 * @property {number} lead the most days by which today is ahead of that
 */

/**
 * Round values between two ends, and no more than about so many.
 * @param {number} low
 * @param {number} high
 * @param {number} most
 */
function ticks(low, high, most) {
  const least = (high - low) / Math.max(most, LEAST_TICKS);
  const decade = 10 ** Math.floor(Math.log10(least));
  const factors = decade >= 10 ? [1, 2, 2.5, 5] : [1, 2, 5];
  const interval = decade * (factors.find((factor) => factor * decade >= least) ?? 10);
  const values = [];
  for (let count = Math.ceil(low / interval); count * interval <= high; count++) {
    values.push(count * interval || 0); // −0 would be written with its sign
  }
  return values;
}

/**
 * An axis's end, on its way. Unlike a plain glide it arrives, so that the paper can be kept.
 * @param {number} value
 * @param {number} goal
 * @param {number} seconds
 * @param {number} span
 */
export function settle(value, goal, seconds, span) {
  return Math.abs(goal - value) > ARRIVED * span ? glide(value, goal, seconds, AXIS_SECONDS) : goal;
}

export class Plot {
  /**
   * @param {HTMLCanvasElement} element
   * @param {(value: number) => string} label
   * @param {{hasDays: boolean}} options whether the days' numbers stand under it
   */
  constructor(element, label, { hasDays }) {
    this.canvas = new Canvas(element);
    this.paper = new Sketch();
    this.label = label;
    this.hasDays = hasDays;
    this.low = Number.NaN;
    this.high = Number.NaN;
    this.aim = { low: this.low, high: this.high };
    this.days = CONTENTS.view.days;
    this.today = 0;
    this.slide = 0; // of the paper, in the last frame
  }

  get left() {
    return this.canvas.snap(3.5 * this.canvas.em);
  }

  /** Where today is. */
  get right() {
    return this.canvas.width - DOT * this.canvas.em;
  }

  get height() {
    return this.canvas.height - (this.hasDays ? 1.7 * this.canvas.em : 0);
  }

  get dayWidth() {
    return (this.right - this.left) / this.days;
  }

  /**
   * The paper slides by whole pixels, so that it stays sharp.
   * @param {number} day
   */
  x(day) {
    return this.right + day * this.dayWidth - this.canvas.snap(this.today * this.dayWidth);
  }

  /** @param {number} value */
  y(value) {
    return (this.height * (this.high - value)) / (this.high - this.low);
  }

  /**
   * The axis holds these values at once. It stands still for as long as they fit it and fill most of it.
   * @param {number} low
   * @param {number} high
   * @param {number} seconds
   */
  fit(low, high, seconds) {
    const span = high - low;
    const margin = Math.min(low - this.aim.low, this.aim.high - high);
    const isSnug = margin > LEAST_MARGIN * span && span > LEAST_FILL * (this.aim.high - this.aim.low);
    if (!isSnug) this.aim = { low: low - AXIS_MARGIN * span, high: high + AXIS_MARGIN * span };
    this.low = Math.min(low - LEAST_MARGIN * span, settle(this.low, this.aim.low, seconds, span));
    this.high = Math.max(high + LEAST_MARGIN * span, settle(this.high, this.aim.high, seconds, span));
  }

  /**
   * Begin a frame with the paper. What is newer than its last day is the caller's to add.
   * @param {Stretch} stretch
   * @param {unknown[]} facts on which the past depends
   * @param {(canvas: Canvas) => void} drawPast
   */
  slidePaper({ today, days, paperDay, lead }, facts, drawPast) {
    const { canvas, left, paper } = this;
    this.days = days;
    this.today = paperDay;
    const start = this.x(paperDay);
    const size = { width: canvas.width + lead * this.dayWidth + SLACK, height: canvas.height };
    const isNew = paper.renew(canvas, size, [days, paperDay, this.low, this.high, ...facts], (sheet) => {
      this.drawGrid(sheet);
      if (this.hasDays) this.drawDays(sheet, lead);
      sheet.clipped({ left, top: 0, ...size }, () => drawPast(sheet));
    });

    this.today = today;
    const slide = canvas.snap(start - this.x(paperDay));
    canvas.begin();
    // In most frames it has not moved by a whole pixel, and only the live end is wiped.
    const from = isNew || slide !== this.slide ? left : canvas.snap(this.x(paperDay) - canvas.em);
    if (isNew) paper.copy(canvas, { left: 0, top: 0, width: left });
    paper.copy(canvas, { left: from, top: 0, width: canvas.width - from }, from + slide);
    this.slide = slide;
  }

  /** @param {Canvas} sheet */
  drawGrid(sheet) {
    const { em, theme } = sheet;
    const end = this.left - LABEL_GAP * em;
    sheet.font(LABEL_SIZE, "right");
    for (const value of ticks(this.low, this.high, this.height / (1.6 * em))) {
      const y = Math.round(this.y(value));
      sheet.box({ left: this.left, top: y, width: sheet.width, height: 1 }, theme.grid);
      sheet.text(this.label(value), end, clamp(y, em / 2, sheet.height - em / 2), theme.muted, end);
    }
  }

  /**
   * A number fades away before it would slide over either end.
   * @param {Canvas} sheet
   * @param {number} lead
   */
  drawDays(sheet, lead) {
    const { em, theme } = sheet;
    const y = sheet.height - (LABEL_SIZE * em) / 2;
    const end = this.left - LABEL_GAP * em;
    sheet.font(LABEL_SIZE, "right");
    sheet.text(WORDS.day, end, y, theme.muted, end);
    sheet.font(LABEL_SIZE, "center");
    const half = sheet.pen.measureText(whole(this.today)).width / 2;
    const most = (this.right - this.left) / Math.max(4.5 * em, 3 * half);
    for (const day of ticks(this.today - this.days, this.today, most)) {
      if (day < 0) continue;
      const x = this.x(day);
      const clearance = Math.min(this.x(day - lead) - this.left, this.canvas.width - x) - half;
      sheet.faded(clearance / em, () => sheet.text(whole(day), x, y, theme.muted));
    }
  }
}
