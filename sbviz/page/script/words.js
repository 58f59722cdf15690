// Numbers, as the scene's language writes them, and its words around them.

import { CONTENTS } from "./contents.js";

export const WORDS = CONTENTS.words;
export const IS_RIGHT_TO_LEFT = document.dir === "rtl";

/** @param {Intl.NumberFormatOptions} options */
function numberFormat(options) {
  let format;
  try {
    format = new Intl.NumberFormat(WORDS.language, options);
  } catch {
    format = new Intl.NumberFormat("en", options); // the scene's language is none that a browser can name
  }
  return (/** @type {number} */ value) => {
    const text = format.format(value).replace("-", "−");
    return IS_RIGHT_TO_LEFT ? `\u2068${text}\u2069` : text; // isolated, so that its sign stays on its side
  };
}

export const whole = numberFormat({ maximumFractionDigits: 0 });
export const plain = numberFormat({ maximumFractionDigits: 3 });
export const money = numberFormat({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const percent = numberFormat({ style: "percent", maximumFractionDigits: 3 });
export const signedPercent = numberFormat({ style: "percent", maximumFractionDigits: 3, signDisplay: "exceptZero" });
export const change = numberFormat({ style: "percent", minimumFractionDigits: 1, signDisplay: "exceptZero" });
const twoDigits = numberFormat({ minimumSignificantDigits: 2, maximumSignificantDigits: 2 });

/** @param {number} speed */
export function speedText(speed) {
  return speed < 10 ? twoDigits(speed) : whole(speed);
}

/**
 * @param {string} word in which {} stands for the number
 * @param {string} number
 */
export function withNumber(word, number) {
  return word.split("{}").join(number);
}
