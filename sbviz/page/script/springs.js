// Springs. Curves cost more than all the rest of a frame, so each coil is drawn once, and then only stretched a little.

/** @import { Canvas } from "./canvas.js" */
/** @import { Track } from "./track.js" */

const THINNEST_WIRE = 1; // pixels
const MOST_COILS = 400;
const LONGEST_COIL = 2048; // pixels

/**
 * @typedef {object} Coil in pixels of the screen
 * @property {number} length
 * @property {number} radius
 * @property {number} wire
 * @property {number} turns
 * @property {string} colour
 */

/** @type {Map<string, HTMLCanvasElement>} */
const drawnCoils = new Map();

/**
 * @param {Canvas} canvas
 * @param {Track} track
 * @param {{start: number, end: number, blur: number}} spring whose turns blur into a band
 */
export function drawSpring(canvas, track, { start, end, blur }) {
  if (end - start < THINNEST_WIRE) return;
  const { density, theme } = canvas;
  const octaves = Math.round(6 * Math.log2((end - start) * density)) / 6; // so that few lengths are drawn
  const coil = {
    length: Math.min(Math.ceil(2 ** octaves), LONGEST_COIL),
    radius: Math.ceil(density * Math.min(0.16 * track.blockHeight, 0.8 * track.blockWidth)),
    wire: Math.round(density * Math.max(0.085 * track.blockWidth, THINNEST_WIRE)),
    turns: track.isWhole ? 3 : 5,
    colour: theme.steel,
  };
  canvas.faded(1 - blur, () => {
    const picture = pictureOf(coil);
    const top = track.middle - picture.height / density / 2;
    const left = canvas.snap(start);
    canvas.paste(picture, { from: 0, count: picture.width }, left, top, end - left);
  });
  const radius = coil.radius / density;
  const band = { left: start, top: track.middle - radius, width: end - start, height: 2 * radius };
  canvas.faded(blur * 0.4, () => canvas.box(band, coil.colour));
}

/** @param {Coil} coil */
function pictureOf(coil) {
  const key = `${coil.length} ${coil.radius} ${coil.wire} ${coil.turns} ${coil.colour}`;
  let picture = drawnCoils.get(key);
  if (!picture) {
    if (drawnCoils.size >= MOST_COILS) drawnCoils.clear();
    picture = drawCoil(coil);
    picture.addEventListener("contextrestored", () => drawnCoils.delete(key));
    drawnCoils.set(key, picture);
  }
  return picture;
}

/**
 * Seen from the side, with its far side fainter.
 * @param {Coil} coil
 */
function drawCoil({ length, radius, wire, turns, colour }) {
  const picture = document.createElement("canvas");
  picture.width = length;
  picture.height = Math.ceil(2 * (radius + wire));
  const pen = /** @type {CanvasRenderingContext2D} */ (picture.getContext("2d"));
  const pitch = length / (turns + 1);
  const loop = Math.min(0.8 * pitch, radius); // how far a turn swings along the spring
  const first = pitch / 2;
  pen.translate(0, picture.height / 2);
  pen.strokeStyle = colour;
  pen.lineWidth = Math.max(Math.min(wire, 0.36 * pitch), THINNEST_WIRE); // or short turns would run together
  pen.lineCap = "round";
  pen.lineJoin = "round";

  for (let turn = 0; turn < turns; turn++) {
    const top = first + turn * pitch;
    const foot = top + pitch / 2;
    pen.moveTo(top, -radius);
    pen.bezierCurveTo(top + loop, -radius, foot + loop / 2, radius, foot, radius);
  }
  pen.globalAlpha = 0.5;
  pen.stroke();

  pen.beginPath();
  pen.moveTo(0, 0);
  pen.quadraticCurveTo(first / 2, -radius, first, -radius);
  for (let turn = 1; turn <= turns; turn++) {
    const top = first + turn * pitch;
    const foot = top - pitch / 2;
    pen.moveTo(foot, radius);
    pen.bezierCurveTo(foot - loop / 2, radius, top - loop, -radius, top, -radius);
  }
  pen.quadraticCurveTo(length - first / 2, -radius, length, 0);
  pen.globalAlpha = 1;
  pen.stroke();
  return picture;
}
