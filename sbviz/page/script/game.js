// A round of the trading game, by the rules of market/trading.py.

/** @import { Close } from "./events.js" */

import { CONTENTS } from "./contents.js";

const READY_DAYS = 3; // counted down before the first close

/** It is all in the index or all in cash, and changes over only at a close. */
class Wallet {
  constructor() {
    this.worth = CONTENTS.game.stake;
    this.isIn = false;
  }

  /**
   * @param {number} growth of the index, since the close before
   * @param {boolean} wantsIn
   */
  settle(growth, wantsIn) {
    if (this.isIn) this.worth *= growth;
    if (wantsIn !== this.isIn) this.worth *= 1 - CONTENTS.game.fee;
    this.isIn = wantsIn;
  }
}

export class Round {
  /** @param {number} today the day of the last close */
  constructor(today) {
    this.today = today;
    this.firstDay = today + READY_DAYS;
    this.lastDay = this.firstDay + CONTENTS.game.days;
    this.hasTraded = false;
    this.wantsIn = false; // the player's order, for the next close
    this.player = new Wallet();
    this.holder = new Wallet();
    this.robot = new Wallet();
    /** @type {Set<number>} */
    this.daysIn = new Set(); // after whose close the player held the index
  }

  get hasBegun() {
    return this.today >= this.firstDay;
  }

  get isOver() {
    return this.today >= this.lastDay;
  }

  /**
   * @param {Close} close
   * @param {Close} before
   */
  settle(close, before) {
    this.today = close.day;
    if (!this.hasBegun || close.day > this.lastDay) return;
    const growth = close.index / before.index;
    this.player.settle(growth, this.wantsIn);
    this.holder.settle(growth, true);
    this.robot.settle(growth, close.index > before.index);
    this.hasTraded ||= this.wantsIn;
    if (this.wantsIn && !this.isOver) this.daysIn.add(close.day);
  }
}
