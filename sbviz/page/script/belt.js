// The belt's speed. It draws the same numbers as physics/belt.py, from the same stream.

/** @import { BeltTable, Stream } from "./contents.js" */

// The stream is numpy's PCG64.
const PCG_MULTIPLIER = 0x2360ed051fc65da44385df649fccf645n;
// Rounding to this grid hides the last bit of exp, which differs between browsers.
const SPEED_GRID = 2 ** -20;

export class Belt {
  /**
   * @param {BeltTable} table
   * @param {Stream} stream just before the draw that holds now
   */
  constructor(table, stream) {
    this.table = table;
    this.isRandom = table.random;
    this.setting = table.speed; // the constant belt's speed
    this.state = BigInt(stream.state);
    this.increment = BigInt(stream.increment);
    this.share = 0;
    this.draw();
  }

  /** Take the next number, from 0 to 1. A constant belt does so too, so that a day's draw is always the same. */
  draw() {
    this.state = BigInt.asUintN(128, this.state * PCG_MULTIPLIER + this.increment);
    const folded = BigInt.asUintN(64, (this.state >> 64n) ^ this.state);
    const turn = this.state >> 122n;
    const bits = BigInt.asUintN(64, (folded >> turn) | (folded << (64n - turn)));
    this.share = Number(bits >> 11n) / 2 ** 53;
  }

  /** What the slider has made of the scene's speeds. */
  get scaling() {
    return this.setting / this.table.speed;
  }

  get usualSpeed() {
    return this.isRandom ? this.table.mean_draw * this.scaling : this.setting;
  }

  get speed() {
    if (!this.isRandom) return this.setting;
    // The power law's cumulative distribution, inverted.
    const power = this.table.exponent + 1;
    const span = Math.log(this.table.max_speed / this.table.min_speed);
    const isFlat = Math.abs(power) < 1e-12;
    const growth = isFlat ? this.share * span : Math.log1p(this.share * Math.expm1(power * span)) / power;
    const slowest = this.table.min_speed * this.scaling;
    return Math.round((slowest * Math.exp(growth)) / SPEED_GRID) * SPEED_GRID;
  }
}
