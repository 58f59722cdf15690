// Avalanches and fast days, by the rules of playback/moment/events.py. The tests hold the two together.

/** @import { Simulation } from "./simulation.js" */

import { eased } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { Patches } from "./patches.js";

const RULES = CONTENTS.events;
const KEPT_DAYS = CONTENTS.view.days + RULES.memory_days;
export const REAL_TIME = CONTENTS.view.steps_a_second / CONTENTS.setup.steps_per_day; // in days a second

/** @typedef {"ordinary" | "avalanche" | "chance"} Kind */
/** @typedef {{peak: number, depth: number, isCrash: boolean}} Fall of the closes, unbroken since its peak's day */
/** @typedef {{word: string, number: number, end: number}} Event which ends on that day */

/**
 * @typedef {object} Close
 * @property {number} day
 * @property {number} index
 * @property {number} beltSpeed
 * @property {number} logReturn
 * @property {Kind} kind
 * @property {Fall | null} fall as far as this close
 */

/**
 * @typedef {object} Sight what one frame shows
 * @property {Close} today so far
 * @property {(close: Close) => Kind} kindOf
 * @property {boolean[]} swept which blocks are in an avalanche
 * @property {Event & {opacity: number} | null} headline
 * @property {{speed: number, opacity: number} | null} fastDay
 */

/**
 * @param {Fall} fall
 * @param {number} end
 */
function eventOf(fall, end) {
  return { word: fall.isCrash ? "crash" : "fall", number: -fall.depth, end };
}

export class Events {
  /** @param {Simulation} simulation */
  constructor(simulation) {
    this.simulation = simulation;
    /** @type {Close[]} */
    this.closes = [];
    this.patches = new Patches();
    /** @type {Event | null} */
    this.slip = null; // the last slip patch that took in most of the chain
    this.rebuiltDay = -Infinity; // of the close after blocks last came or went
  }

  get last() {
    return this.closes[this.closes.length - 1];
  }

  /** Of an avalanche. A chain that is longer than the paper's falls by a smaller share. */
  get leastDepth() {
    return RULES.least_depth * Math.min(1, RULES.paper_blocks / this.simulation.chain.blocks.length);
  }

  get hasDrop() {
    return this.simulation.chain.kineticRatio <= 1 - RULES.least_drop;
  }

  /** Whether a fall of the index is an avalanche. With few blocks, most slips would pass for one. */
  get hasFalls() {
    return this.hasDrop && this.simulation.chain.blocks.length > RULES.few_blocks;
  }

  /** Whether the chain comes to rest between slips, so that a patch of slipping blocks is an avalanche. */
  get hasSlipPatches() {
    return this.hasDrop && (!this.hasFalls || this.simulation.belt.usualSpeed <= RULES.slow_belt);
  }

  /** The index jumps when blocks come or go. That is no return, and it ends whatever was being told. */
  noteRebuild() {
    this.rebuiltDay = this.last.day + 1;
    this.patches = new Patches();
    this.slip = null;
  }

  /**
   * @param {number} day
   * @param {number} index
   * @param {number} beltSpeed
   * @returns {Close}
   */
  closeOf(day, index, beltSpeed) {
    const { belt, setup } = this.simulation;
    const before = this.last?.index ?? index;
    const logReturn = Math.ceil(day) === this.rebuiltDay ? 0 : Math.log(index / before);
    const ceiling = Math.log1p((belt.usualSpeed * setup.dt * setup.steps_per_day) / before);
    const kind = belt.isRandom && logReturn > ceiling ? "chance" : "ordinary";
    return { day, index, beltSpeed, logReturn, kind, fall: null };
  }

  /** @param {Close} close */
  note(close) {
    if (close.logReturn < 0 && this.hasFalls) {
      const { peak, depth } = this.deepened(close);
      const isCrash = -Math.log1p(-depth) > RULES.crash_sigmas * this.volatilityUntil(peak);
      close.fall = { peak, depth, isCrash };
    }
    this.closes.push(close);
    if (close.fall && close.fall.depth >= this.leastDepth) {
      for (const each of this.closes.slice(close.fall.peak - close.day)) each.kind = "avalanche";
    }
    if (this.closes.length > KEPT_DAYS) this.closes.shift();
  }

  /**
   * The fall that reached the last close, or a new one, with one more day in it.
   * @param {Close} close
   */
  deepened(close) {
    const fall = this.last.fall ?? { peak: this.last.day, depth: 0, isCrash: false };
    return { ...fall, depth: Math.max(1 - (1 - fall.depth) * Math.exp(close.logReturn), fall.depth) };
  }

  /**
   * The standard deviation of the daily log-returns, or Infinity while they are too few to tell.
   * @param {number} day
   */
  volatilityUntil(day) {
    const known = this.closes.slice(1).filter((close) => close.day <= day && close.day > day - RULES.memory_days);
    if (known.length < RULES.fewest_days) return Infinity;
    const mean = known.reduce((sum, close) => sum + close.logReturn, 0) / known.length;
    return Math.sqrt(known.reduce((sum, close) => sum + (close.logReturn - mean) ** 2, 0) / known.length);
  }

  /**
   * @param {number} day with its fraction
   * @param {number} times the chosen playback speed, which a pause leaves as it is
   * @returns {Sight}
   */
  look(day, times) {
    const { belt, chain, setup } = this.simulation;
    const today = { ...this.closeOf(this.last.day + 1, chain.index, belt.speed), day };
    const lingering = this.closes.slice(-Math.ceil(RULES.linger_seconds * times * REAL_TIME) - 1);
    const newestFirst = [...lingering, today].filter((close) => close.day >= this.rebuiltDay).reverse();

    // Faster playback tells only of deeper falls, so that headlines come no faster than one can read.
    const readableDepth = this.leastDepth * Math.max(times, 1) ** RULES.depth_power;
    const isReadable = (/** @type {Fall | null} */ fall) => this.hasFalls && (fall?.depth ?? 0) >= readableDepth;
    const rebound = RULES.rebound * this.leastDepth * (1 - (day % 1));
    const isFalling = Math.expm1(today.logReturn) <= rebound && day >= this.rebuiltDay;
    const deepened = this.deepened(today);
    const running = isFalling && isReadable(deepened) ? deepened : null;
    const swept = this.sweptBlocks(running !== null, times);

    const tellsDays = belt.isRandom && setup.hold_steps >= setup.steps_per_day && times <= RULES.fastest_told;
    const fast = tellsDays && newestFirst.find((close) => close.beltSpeed >= RULES.fast_day * belt.usualSpeed);
    const fastEnd = fast === today ? this.last.day + 1 : fast ? fast.day : 0;
    const low = newestFirst.find((close) => isReadable(close.fall));
    const events = [];
    if (running) events.push(eventOf(running, Infinity));
    if (low?.fall) events.push(eventOf(low.fall, low.day + 0.5));
    const gain = fast ? Math.expm1(fast.logReturn) : 0;
    if (gain >= RULES.least_gain) events.push({ word: "fast_day", number: gain, end: fastEnd });
    if (this.slip && this.hasSlipPatches) events.push(this.slip);
    const [latest] = events.sort((one, other) => other.end - one.end);

    const opacityAfter = (/** @type {number} */ end) => {
      const seconds = (day - end) / (times * REAL_TIME);
      return (1 - 0.4 * eased(seconds / 0.3)) * eased(2 - (2 * seconds) / RULES.linger_seconds);
    };
    return {
      today,
      kindOf: (close) => {
        if (!running || close.day <= running.peak) return close.kind;
        return close.logReturn > 0 ? "ordinary" : "avalanche";
      },
      swept,
      headline: latest && opacityAfter(latest.end) ? { ...latest, opacity: opacityAfter(latest.end) } : null,
      fastDay: fast ? { speed: fast.beltSpeed, opacity: opacityAfter(fastEnd) } : null,
    };
  }

  /**
   * Only blocks that move backward are in an avalanche: many that slip just lag behind.
   * @param {boolean} isRunning whether the index is in one
   * @param {number} times
   */
  sweptBlocks(isRunning, times) {
    const { chain, day } = this.simulation;
    const backward = chain.blocks.map((block) => block.friction !== 0 && block.slide < 0);
    if (!this.hasSlipPatches) return backward.map((is) => is && isRunning);
    const sizes = backward.map((is, block) => (is && times <= RULES.fastest_told ? this.patches.sizeAt(block) : 0));
    const size = Math.max(...sizes);
    const isLarge = size >= RULES.large_share * sizes.length && sizes.length > RULES.few_blocks / 2;
    if (isLarge) this.slip = { word: "avalanche", number: size, end: day };
    return sizes.map((each) => each > 1);
  }
}
