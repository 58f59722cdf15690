// One stretch of the apparatus at any scale: belt, wall, springs and blocks.

/** @import { Canvas } from "./canvas.js" */
/** @import { Figure, Pose } from "./pose.js" */
/** @import { Track } from "./track.js" */

import { between, clamp, eased } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { drawSpring } from "./springs.js";
import { whole } from "./words.js";

const NUMBERS = Array.from({ length: CONTENTS.rails.blocks.high }, (_, block) => whole(block + 1));
const LIGHT = Object.assign(document.createElement("canvas"), { width: 96, height: 12 });

/**
 * A random belt is violet, and flares on a very fast day.
 * @param {Canvas} canvas
 * @param {Track} track
 * @param {{travel: number, speed: number, isRandom: boolean, flare: number}} belt with its speed in units a second
 */
export function drawBelt(canvas, track, { travel, speed, isRandom, flare }) {
  const { pen, theme } = canvas;
  const height = track.beltHeight;
  const body = isRandom ? between(theme.random_belt, theme.chance, 0.55 * flare ** 3) : theme.belt;
  const ink = isRandom ? theme.chance : theme.steel;
  const belt = { left: 0, top: track.floor, width: track.width, height };
  canvas.box(belt, body);
  canvas.box({ ...belt, height: 0.09 * height }, between(body, ink, 0.65));

  const pitch = (track.isWhole ? 2.6 : 4.2) * height;
  pen.beginPath();
  for (let x = (track.x(travel) % pitch) - pitch; x < track.width; x += pitch) {
    pen.moveTo(x - 0.2 * height, track.floor + 0.34 * height);
    pen.lineTo(x, track.floor + 0.55 * height);
    pen.lineTo(x - 0.2 * height, track.floor + 0.76 * height);
  }
  // More than five chevrons a second would flicker, so they blur away.
  const rate = (speed * track.scale) / pitch;
  canvas.faded((5 - rate) / 2, () => canvas.stroke(ink, 0.13 * height));
}

/**
 * @param {Canvas} canvas
 * @param {Track} track
 * @param {Pose} pose
 * @param {number | null} lit the block that is pointed at
 */
export function drawChain(canvas, track, pose, lit) {
  const theme = canvas.theme;
  const wall = track.x(0);
  const xs = pose.figures.map((figure) => track.x(figure.position));
  // Blocks are drawn wider than true, so they make way for their neighbours.
  const widths = xs.map((x, block) => {
    const toNearest = Math.min(x - (xs[block - 1] ?? wall), (xs[block + 1] ?? Infinity) - x);
    return clamp(0.7 * toNearest, 0.3 * track.blockWidth, track.blockWidth);
  });
  drawAvalancheLight(canvas, track, pose, xs);

  let start = wall;
  xs.forEach((x, block) => {
    const end = x - widths[block] / 2;
    if (end > 0 && start < track.width) drawSpring(canvas, track, { start, end, blur: pose.blur });
    start = end + widths[block];
  });
  const numberSize = Math.min(0.62 * track.blockWidth, 1.4 * canvas.em);
  const isNumbered = !track.isWhole && numberSize >= 8;
  if (isNumbered) canvas.font(numberSize / canvas.em, "center", true);
  pose.figures.forEach((figure, block) => {
    const x = xs[block];
    if (x < -track.blockWidth || x > track.width + track.blockWidth) return;
    drawBlock(canvas, track, figure, { x, width: widths[block], isLit: block === lit });
    const kind = figure.swept > 0.5 ? "avalanche" : figure.slipping > 0.5 ? "slipping" : "stuck";
    if (isNumbered) canvas.text(NUMBERS[block], x, track.middle, theme.inks[kind], widths[block]);
  });

  const width = Math.min(0.3 * track.blockHeight, 0.6 * canvas.em);
  const height = 1.08 * track.blockHeight;
  const shape = { left: wall - width, top: track.floor - height, width, height };
  canvas.box(shape, between(theme.belt, theme.steel, 0.6), 0.2 * width);
}

/**
 * It is brightest where blocks fall back fastest. A device that falls behind does without it.
 * @param {Canvas} canvas
 * @param {Track} track
 * @param {Pose} pose
 * @param {number[]} xs
 */
function drawAvalancheLight(canvas, track, pose, xs) {
  if (canvas.sharpness < 1 || !pose.figures.some((figure) => figure.glow > 0.02)) return;
  const pen = /** @type {CanvasRenderingContext2D} */ (LIGHT.getContext("2d"));
  const along = pen.createLinearGradient(0, 0, LIGHT.width, 0);
  const glows = [0, ...pose.figures.map((figure) => figure.glow), 0];
  for (const [stop, x] of [track.x(0), ...xs, xs[xs.length - 1] + 2 * track.blockWidth].entries()) {
    const opacity = Math.round(130 * glows[stop]).toString(16);
    along.addColorStop(clamp(x / track.width, 0, 1), canvas.theme.avalanche + opacity.padStart(2, "0"));
  }
  pen.clearRect(0, 0, LIGHT.width, LIGHT.height);
  pen.fillStyle = along;
  for (let row = 0; row < LIGHT.height; row++) {
    pen.globalAlpha = (row / (LIGHT.height - 1)) ** 2;
    pen.fillRect(0, row, LIGHT.width, 1);
  }
  const height = 1.45 * track.blockHeight;
  canvas.pen.drawImage(LIGHT, 0, track.floor - height, track.width, height);
}

/**
 * A slipping block leans the way that it goes, which tells it from a stuck one without colour.
 * @param {Canvas} canvas
 * @param {Track} track
 * @param {Figure} figure
 * @param {{x: number, width: number, isLit: boolean}} place
 */
function drawBlock(canvas, track, figure, { x, width, isLit }) {
  const theme = canvas.theme;
  const height = track.blockHeight;
  const corner = 0.14 * width;
  const fullLean = CONTENTS.view.lean * Math.min(1, (3.4 * width) / height);
  const isUpright = Math.abs(figure.way) < 0.15 || width < 2; // which is far quicker to fill
  const body = { left: -width / 2, top: -height / 2, width, height };
  canvas.place(x, track.middle, isUpright ? 0 : fullLean * figure.way);
  if (isLit) {
    const halo = Math.max(0.12 * width, 2);
    const around = { left: body.left - halo, top: body.top - halo, width: width + 2 * halo, height: height + halo };
    canvas.box(around, theme.accent, corner + halo);
  }
  // Half way between two kinds is a dull colour, so a block passes it quickly.
  const ordinary = between(theme.stuck, theme.slipping, eased(figure.slipping));
  const colour = between(ordinary, theme.avalanche, eased(figure.swept));
  // The lit top and the shaded foot have the corners, since a tall rounded shape is slow to fill.
  const relief = width < 8 ? 0 : 0.08 * height;
  if (relief) {
    const cap = { ...body, height: 2 * relief };
    canvas.box(cap, between(colour, "#ffffff", 0.45), corner);
    canvas.box({ ...cap, top: height / 2 - cap.height }, between(colour, "#000000", 0.3), corner);
  }
  canvas.box({ ...body, top: body.top + relief, height: height - 2 * relief }, colour);
  canvas.place(0, 0, 0);
}
