// Whether the device fails to keep up, so that it should be given fewer pixels to fill.

const FRAMES_JUDGED = 60;
const MOST_LATE = 0.05; // of those
const WANTED_SECONDS = 1 / 60; // for a frame
const LATE = 1.5; // in the display's own frames
const PROMPT_SHARE = 0.1; // so many frames come at the display's own rate, even on a slow device

export class Strain {
  constructor() {
    /** @type {number[]} */
    this.intervals = [];
    this.isFelt = false; // it stays so, or the picture would pump
  }

  /**
   * A phone that saves its battery shows 30 frames a second, however little it has to do. That is no strain.
   * @param {number} seconds since the last frame
   */
  note(seconds) {
    this.intervals.push(seconds);
    if (this.intervals.length < FRAMES_JUDGED) return;
    const sorted = this.intervals.sort((one, other) => one - other);
    const period = Math.max(sorted[Math.floor(PROMPT_SHARE * FRAMES_JUDGED)], WANTED_SECONDS);
    const late = sorted.filter((interval) => interval > LATE * period);
    this.isFelt ||= late.length > MOST_LATE * FRAMES_JUDGED;
    this.intervals = [];
  }
}
