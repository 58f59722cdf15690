// What stands on a stretch of the belt: the wall, springs and blocks, at any scale.

/** @import { Canvas } from "./canvas.js" */
/** @import { Theme } from "./contents.js" */
/** @import { Figure, Pose } from "./pose.js" */
/** @import { Track } from "./track.js" */

import { along, between, clamp } from "./canvas.js";
import { CONTENTS } from "./contents.js";
import { BAND } from "./conveyor.js";
import { drawSpring } from "./springs.js";

// In block heights.
const WALL_THICKNESS = 0.25;
const WALL_HEIGHT = 1.2;
const RELIEF = 0.08;

// In block widths.
const BLOCK_CORNER = 0.13;
const MOST_SQUEEZED = 0.3;
const NUMBER_FILL = 0.66;
const HALO = 0.12;

const MOST_OF_GAP = 0.66; // what a block may fill
const SLENDER = 3; // a block with more height than this to its width leans less
const LEAST_WAY = 0.15; // a block that slips less than this stands upright, which is far quicker to fill
const RELIEF_TINT = 0.35; // towards white or black
const LARGEST_NUMBER = 1.4; // ems

// In pixels.
const LEAST_LEANING = 2; // the width of a block whose lean shows
const LEAST_NUMBER = 8;
const LEAST_HALO = 2;

/**
 * @param {Canvas} canvas
 * @param {Track} track
 * @param {Pose} pose
 * @param {number | null} lit the block that is pointed at
 */
export function drawChain(canvas, track, pose, lit) {
  const figures = pose.figures;
  const wall = track.x(0);
  const xs = figures.map((figure) => track.x(figure.position));
  // Blocks are drawn wider than true, so they make way for their neighbours.
  const widths = xs.map((x, block) => {
    const toNearest = Math.min(x - (xs[block - 1] ?? wall), (xs[block + 1] ?? Infinity) - x);
    return clamp(MOST_OF_GAP * toNearest, MOST_SQUEEZED * track.blockWidth, track.blockWidth);
  });

  let start = wall;
  xs.forEach((x, block) => {
    const end = x - widths[block] / 2;
    const isInView = end > 0 && start < track.width;
    if (isInView) drawSpring(canvas, track, { start, end, tautness: pose.tautness(block), blur: pose.blur });
    start = end + widths[block];
  });
  const numberSize = Math.min(NUMBER_FILL * track.blockWidth, LARGEST_NUMBER * canvas.em);
  const isNumbered = !track.isWhole && numberSize >= LEAST_NUMBER;
  if (isNumbered) canvas.font(numberSize / canvas.em, "center", true);
  figures.forEach((figure, block) => {
    const x = xs[block];
    if (x < -track.blockWidth || x > track.width + track.blockWidth) return;
    drawBlock(canvas, track, figure, { x, width: widths[block], isLit: block === lit });
    if (isNumbered) canvas.text(String(block + 1), x, track.middle, inkOn(figure, canvas.theme), widths[block]);
  });

  const width = WALL_THICKNESS * track.blockHeight;
  const height = WALL_HEIGHT * track.blockHeight;
  const gap = BAND * track.beltHeight;
  const shape = { left: wall - width, top: track.floor - gap - height, width, height };
  canvas.box(shape, canvas.theme.steel, BLOCK_CORNER * width);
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
  const corner = BLOCK_CORNER * width;
  const fullLean = CONTENTS.view.lean * Math.min(1, (SLENDER * width) / height);
  const isUpright = Math.abs(figure.way) < LEAST_WAY || width < LEAST_LEANING;
  const lean = isUpright ? 0 : fullLean * figure.way;
  const body = { left: -width / 2, top: -height / 2, width, height };
  canvas.place(x, track.middle, lean);
  if (isLit) {
    const halo = Math.max(HALO * width, LEAST_HALO);
    const around = { left: body.left - halo, top: body.top - halo, width: width + 2 * halo, height: height + halo };
    canvas.box(around, theme.accent, corner + halo);
  }
  const colour = between(theme.stuck, along(theme.slip_ramp, figure.level), eased(figure.slipping));
  // The lit top and the shaded foot have the corners, since a tall rounded shape is slow to fill.
  const relief = track.isWhole ? 0 : RELIEF * height;
  if (relief) {
    const cap = { ...body, height: 2 * relief };
    canvas.box(cap, between(colour, "#ffffff", RELIEF_TINT), corner);
    canvas.box({ ...cap, top: height / 2 - cap.height }, between(colour, "#000000", RELIEF_TINT), corner);
  }
  canvas.box({ ...body, top: body.top + relief, height: height - 2 * relief }, colour);
  canvas.place(0, 0, 0);
}

/**
 * Half way between stuck and slipping is a dull colour, so a block passes it quickly.
 * @param {number} share
 */
function eased(share) {
  return share * share * (3 - 2 * share);
}

/**
 * The colour of a block's number.
 * @param {Figure} figure
 * @param {Theme} theme
 */
function inkOn(figure, theme) {
  return figure.slipping > 0.5 ? along(theme.ink_ramp, figure.level) : theme.stuck_ink;
}
