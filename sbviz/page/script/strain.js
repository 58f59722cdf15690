// Whether the device fails to keep up, so that it should be given fewer pixels to fill.

import { clamp } from "./canvas.js";

const FRAMES_JUDGED = 60;
const MOST_LATE = 3; // of those

export class Strain {
  constructor() {
    this.frames = 0;
    this.late = 0;
    this.lastSeconds = 1;
    this.isFelt = false; // it stays so, or the picture would pump
  }

  /**
   * A phone may change between 30 and 60 frames a second to save its battery. That is no strain, so each frame is
   * judged by the one before it.
   * @param {number} seconds since the last frame
   */
  note(seconds) {
    if (seconds > 1.4 * clamp(this.lastSeconds, 1 / 60, 1 / 30)) this.late += 1;
    this.lastSeconds = seconds;
    this.isFelt ||= this.late > MOST_LATE;
    this.frames += 1;
    if (this.frames % FRAMES_JUDGED === 0) this.late = 0;
  }
}
