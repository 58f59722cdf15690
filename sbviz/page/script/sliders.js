// The four sliders.

/** @import { App } from "./app.js" */
/** @import { Rail } from "./contents.js" */

import { CONTENTS, element, write } from "./contents.js";
import { percent, plain, speedText, WORDS, whole, withNumber } from "./words.js";

export class Slider {
  /**
   * @param {string} id
   * @param {object} meaning
   * @param {Rail} meaning.rail
   * @param {number} meaning.usual the scene's value, which need not lie on a notch
   * @param {() => string} meaning.tell what the run has now
   * @param {(value: number) => void} meaning.apply
   */
  constructor(id, { rail, usual, tell, apply }) {
    this.input = element(id, HTMLInputElement);
    this.usual = usual;
    this.tell = tell;
    this.input.min = String(rail.low);
    this.input.max = String(rail.high);
    this.input.step = String(rail.notch);
    this.input.addEventListener("input", () => apply(this.input.valueAsNumber));
    this.reset();
  }

  reset() {
    this.input.valueAsNumber = this.usual;
  }

  show() {
    const text = this.tell();
    if (write(/** @type {Element} */ (this.input.previousElementSibling), text)) {
      this.input.setAttribute("aria-valuetext", text);
    }
  }
}

/** @param {App} app */
export function makeSliders(app) {
  const { rails, setup, opening, view } = CONTENTS;
  const ratios = rails.kinetic_ratio;
  return [
    new Slider("belt-speed", {
      rail: rails.belt_speed,
      usual: setup.belt.speed,
      tell: () => {
        const { isRandom, usualSpeed } = app.run.simulation.belt;
        return isRandom ? withNumber(WORDS.page_mean, speedText(usualSpeed)) : plain(usualSpeed);
      },
      apply: (speed) => app.run.simulation.setBeltSpeed(speed),
    }),
    new Slider("blocks", {
      rail: rails.blocks,
      usual: opening.blocks.length,
      tell: () => whole(app.run.simulation.chain.blocks.length),
      apply: (count) => app.run.setBlocks(count),
    }),
    new Slider("drop", {
      rail: { low: 1 - ratios.high, high: 1 - ratios.low, notch: ratios.notch },
      usual: 1 - setup.chain.kinetic_ratio,
      tell: () => percent(1 - app.run.simulation.chain.kineticRatio),
      apply: (drop) => app.run.simulation.setKineticRatio(1 - drop),
    }),
    new Slider("playback", {
      rail: rails.doublings,
      usual: Math.log2(view.speed),
      tell: () => `${plain(app.speed)} ×`,
      apply: (doublings) => {
        app.speed = 2 ** doublings;
      },
    }),
  ];
}
