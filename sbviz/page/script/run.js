// The course of the chain since the page opened or was reset: its events, and a round of the game.

/** @import { Round } from "./game.js" */

import { CONTENTS } from "./contents.js";
import { Events } from "./events.js";
import { Simulation } from "./simulation.js";

export class Run {
  constructor() {
    this.simulation = new Simulation(CONTENTS.setup, CONTENTS.opening);
    this.events = new Events(this.simulation);
    this.owed = 0; // the part of a time step by which playback is ahead
    /** @type {Round | null} */
    this.round = null;
    const { indexes, belt_speeds } = CONTENTS.opening;
    const firstDay = this.simulation.day - indexes.length + 1;
    for (const [row, index] of indexes.entries()) {
      this.events.note(this.events.closeOf(firstDay + row, index, belt_speeds[row]));
    }
  }

  get day() {
    return (this.simulation.step + this.owed) / CONTENTS.setup.steps_per_day;
  }

  /** Nobody may touch the chain or the belt while wallets depend on them. */
  get isLocked() {
    return this.round !== null && !this.round.isOver;
  }

  /** @param {number} steps with a fraction */
  advance(steps) {
    const { events, simulation } = this;
    const chain = simulation.chain;
    const hasSlipPatches = events.hasSlipPatches;
    if (!hasSlipPatches) events.patches.sample([]);
    for (this.owed += steps; this.owed >= 1; this.owed -= 1) {
      const beltSpeed = chain.beltMove / chain.dt;
      if (!simulation.advance()) {
        this.owed = 0;
        return;
      }
      if (hasSlipPatches && simulation.step % CONTENTS.events.patch_stride === 0) {
        events.patches.sample(chain.blocks.map((block) => chain.slipOf(block) < 0));
      }
      if (!simulation.isAtClose) continue;
      const close = events.closeOf(simulation.day, chain.index, beltSpeed);
      this.round?.settle(close, events.last);
      events.note(close);
    }
  }

  /** @param {number} count */
  setBlocks(count) {
    this.simulation.setBlocks(count);
    this.events.noteRebuild();
  }
}
