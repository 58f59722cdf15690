// What the scene, the theme and the window's rules said when the page was written. contents.py makes it.

/**
 * @typedef {object} ChainTable
 * @property {number} rest_length
 * @property {number} linear_limit
 * @property {number} compression_rate
 * @property {number} stretch_rate
 * @property {number} static_friction
 * @property {number} kinetic_ratio
 * @property {boolean} bumpers
 */

/** @typedef {"speed" | "min_speed" | "max_speed" | "exponent" | "mean_draw"} BeltKey */
/** @typedef {Record<BeltKey, number> & {random: boolean}} BeltTable */
/** @typedef {{chain: ChainTable, belt: BeltTable, dt: number, steps_per_day: number, hold_steps: number}} Setup */

/**
 * @typedef {object} Block
 * @property {number} position
 * @property {number} move x(t) - x(t - dt)
 * @property {number} slide its velocity times dt, while it slips
 * @property {number} friction with the sign of the slip, and 0 while it is stuck
 * @property {number} acceleration in the time step before
 */

/** @typedef {{state: string, increment: string}} Stream the belt's, in decimal digits */
/** @typedef {{step: number, blocks: number[][], stream: Stream, indexes: number[], belt_speeds: number[]}} Opening */
/** @typedef {{low: number, high: number, notch: number}} Rail */

/**
 * @typedef {"background" | "inset" | "grid" | "text" | "muted" | "belt" | "random_belt" | "steel" | "stuck"
 *   | "slipping" | "avalanche" | "chance" | "accent"} ColourName
 * @typedef {Record<ColourName, string> & {inks: Record<"stuck" | "slipping" | "avalanche", string>}} Theme
 */

/**
 * @typedef {object} Contents
 * @property {Setup} setup
 * @property {Opening} opening
 * @property {Record<"graze" | "hand_strength" | "bumper" | "blown_up", number>} contact
 * @property {Record<"speed" | "days" | "steps_a_second" | "reach" | "lean", number>} view
 * @property {Record<"crisp_speed" | "blurred_speed" | "longest_exposure", number>} shutter
 * @property {Record<"belt_speed" | "blocks" | "kinetic_ratio" | "doublings", Rail>} rails
 * @property {Record<"least_depth" | "depth_power" | "rebound" | "least_drop" | "few_blocks" | "slow_belt" | "fast_day"
 *   | "least_gain" | "linger_seconds" | "fastest_told" | "large_share" | "patch_stride" | "crash_sigmas" | "memory_days"
 *   | "fewest_days" | "paper_blocks", number>} events
 * @property {Record<"low" | "high" | "swing_seconds" | "steadied_seconds" | "readable_pace" | "unreadable_pace",
 *   number>} dial
 * @property {Record<"stake" | "fee" | "days" | "days_a_second", number>} game
 * @property {Record<"dark" | "light", Theme>} themes
 * @property {Record<string, string>} words
 */

/**
 * The element with this id, which page.html is known to have.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new TypeError(`#${id} is no ${kind.name}`);
  return found;
}

/**
 * True if the text is new. Setting the same again would have it laid out, and read aloud, again.
 * @param {Element} target
 * @param {string} text
 */
export function write(target, text) {
  if (target.textContent === text) return false;
  target.textContent = text;
  return true;
}

/** @type {Contents} */
export const CONTENTS = JSON.parse(element("contents", HTMLScriptElement).text);
