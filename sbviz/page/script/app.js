// The clock, the buttons and the keys. The page computes only while it is seen, and only while something moves.

import { PREFERS_LIGHT } from "./canvas.js";
import { Charts } from "./charts.js";
import { CONTENTS, element, write } from "./contents.js";
import { REAL_TIME } from "./events.js";
import { Round } from "./game.js";
import { Hands } from "./hand.js";
import { Run } from "./run.js";
import { makeSliders } from "./sliders.js";
import { Stage } from "./stage.js";
import { Strain } from "./strain.js";
import { Wallets } from "./wallets.js";
import { WORDS, whole, withNumber } from "./words.js";

const LONGEST_FRAME = 0.1; // seconds; a phone that cannot keep up plays slower
const SETTLING_SECONDS = 1.5; // for which a paused picture is drawn after anything is done, so that glides end
const DOUBLE_TAP = 500; // milliseconds
const STRAINED_SHARPNESS = 0.75; // which nearly halves the pixels

const PREFERS_STILL = matchMedia("(prefers-reduced-motion: reduce)");
const WAKING_EVENTS = "click input keydown keyup pointerdown pointermove pointerup pointercancel focusin focusout";

export class App {
  constructor() {
    this.run = new Run();
    this.speed = CONTENTS.view.speed;
    this.isPaused = PREFERS_STILL.matches;
    this.stage = new Stage(element("stage", HTMLCanvasElement), this.run);
    this.charts = new Charts(element("index", HTMLCanvasElement), element("returns", HTMLCanvasElement));
    this.hands = new Hands(this.stage);
    this.sliders = makeSliders(this);
    this.wallets = new Wallets();
    this.randomSwitch = element("random", HTMLInputElement);
    this.strain = new Strain();
    this.sharpness = 1;
    this.request = 0; // for the next frame, or 0 while asleep
    this.lastFrame = 0; // its time, or 0 after a sleep
    this.secondsAwake = 0; // left in a pause
    this.beat = -1; // at which the index and the sliders were last written
    this.dealtAt = -Infinity; // when the game last came or went
    this.isTabbing = false; // whether the keyboard, and no pointer, chose what has the focus

    element("still", HTMLElement).remove();
    for (const part of document.querySelectorAll("main, footer")) part.removeAttribute("hidden");
    this.listen();
    this.showControls();
    this.measure();
  }

  listen() {
    element("pause", HTMLElement).addEventListener("click", () => this.togglePause());
    element("reset", HTMLElement).addEventListener("click", () => this.reset());
    element("start-again", HTMLElement).addEventListener("click", () => this.startAgain());
    element("deal", HTMLElement).addEventListener("click", () => this.toggleGame());
    this.wallets.button.addEventListener("click", () => this.trade());
    this.randomSwitch.addEventListener("change", () => this.run.simulation.setRandom(this.randomSwitch.checked));
    document.addEventListener("keydown", (event) => this.pressKey(event));
    document.addEventListener("keyup", (event) => this.isPauseKey(event) && event.preventDefault());
    document.addEventListener("click", (event) => this.dropSecondTap(event), { capture: true });
    document.addEventListener("pointerdown", () => {
      this.isTabbing = false;
    });

    for (const kind of WAKING_EVENTS.split(" ")) document.addEventListener(kind, () => this.wake());
    document.addEventListener("visibilitychange", () => (document.hidden ? this.sleep() : this.wake()));
    PREFERS_LIGHT.addEventListener("change", () => this.measure());
    addEventListener("resize", () => this.measure());
    PREFERS_STILL.addEventListener("change", () => {
      this.isPaused ||= PREFERS_STILL.matches;
    });
    const layout = new ResizeObserver(() => this.measure());
    for (const canvas of this.canvases) layout.observe(canvas.element);
  }

  get canvases() {
    return [this.stage.canvas, this.charts.index.canvas, this.charts.returns.canvas];
  }

  /** In real times, while it plays. A round has its own pace. */
  get times() {
    return this.run.round ? CONTENTS.game.days_a_second / REAL_TIME : this.speed;
  }

  /** In real times, where 0 stands still. */
  get pace() {
    return this.isPaused || this.run.simulation.hasCrossed ? 0 : this.times;
  }

  /** Only a day after the round's end, since a last trade may come too late. */
  get offersAgain() {
    const round = this.run.round;
    if (!round?.isOver) return false;
    return !this.pace || round.today > round.lastDay;
  }

  togglePause() {
    this.isPaused = !this.isPaused;
  }

  reset() {
    this.hands.letGo();
    this.run = new Run();
    this.speed = CONTENTS.view.speed;
    this.stage.show(this.run);
    for (const slider of this.sliders) slider.reset();
  }

  startAgain() {
    this.reset();
    element("pause", HTMLElement).focus(); // the button that was pressed goes away
  }

  toggleGame() {
    this.dealtAt = performance.now();
    if (this.run.round) this.run.round = null;
    else this.deal();
  }

  deal() {
    this.dealtAt = performance.now();
    this.hands.letGo();
    this.run.round = new Round(Math.floor(this.run.simulation.day));
    this.isPaused = false;
    this.showControls();
    // A browser would scroll the button to the middle, and the chain out of sight.
    this.wallets.button.focus({ preventScroll: true });
    for (const part of [this.wallets.news, this.wallets.button]) part.scrollIntoView({ block: "nearest" });
  }

  trade() {
    const round = this.run.round;
    if (this.offersAgain) this.deal();
    else if (round && !round.isOver) round.wantsIn = !round.wantsIn;
  }

  /**
   * The game changes what lies under the finger, so the second half of a double tap would press something else.
   * @param {MouseEvent} event
   */
  dropSecondTap(event) {
    if (!event.detail || event.timeStamp > this.dealtAt + DOUBLE_TAP) return;
    event.preventDefault();
    event.stopPropagation();
  }

  /**
   * Space presses a button only for someone who came to it by Tab.
   * @param {KeyboardEvent} event
   */
  isPauseKey({ key, target }) {
    return key === " " && !(this.isTabbing && target instanceof Element && target.matches("button, #random"));
  }

  /** @param {KeyboardEvent} event */
  pressKey(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    // A keyboard with another alphabet has no R, but it has R's place.
    const isLatin = /^[a-z]$/i.test(event.key);
    const isR = isLatin ? event.key.toLowerCase() === "r" : event.code === "KeyR";
    this.isTabbing ||= event.key === "Tab";
    if (event.key === "Enter" && event.repeat) event.preventDefault();
    if (isR) {
      if (!event.repeat) this.randomSwitch.click();
    } else if (this.isPauseKey(event)) {
      event.preventDefault();
      if (!event.repeat) this.togglePause();
    }
  }

  measure() {
    for (const canvas of this.canvases) canvas.measure(this.sharpness);
    this.wake();
  }

  wake() {
    this.beat = -1;
    this.secondsAwake = SETTLING_SECONDS;
    if (!this.request && !document.hidden) this.request = requestAnimationFrame((now) => this.frame(now));
  }

  sleep() {
    cancelAnimationFrame(this.request);
    this.request = 0;
    this.lastFrame = 0;
  }

  /** @param {number} now in milliseconds */
  frame(now) {
    const seconds = this.lastFrame ? Math.min((now - this.lastFrame) / 1000, LONGEST_FRAME) : 0;
    this.lastFrame = now;
    this.secondsAwake -= seconds;
    this.request = requestAnimationFrame((later) => this.frame(later));
    this.suitSharpness(seconds);
    this.tick(seconds);
    if (!this.pace && !this.hands.pull && this.secondsAwake <= 0) this.sleep();
  }

  /**
   * A moving picture is better smooth than sharp. A still one is always sharp.
   * @param {number} seconds since the last frame
   */
  suitSharpness(seconds) {
    if (this.pace) this.strain.note(seconds);
    const sharpness = this.pace && this.strain.isFelt ? STRAINED_SHARPNESS : 1;
    if (sharpness === this.sharpness) return;
    this.sharpness = sharpness;
    this.measure();
  }

  /**
   * Play on for so long, and draw.
   * @param {number} seconds
   */
  tick(seconds) {
    this.hands.tick(seconds);
    this.run.advance(seconds * this.pace * CONTENTS.view.steps_a_second);
    this.showControls();
    if (this.run.simulation.hasBlownUp) return; // the last sound picture stays
    if (!this.canvases.every((canvas) => canvas.hasRoom)) return;
    const sight = this.run.events.look(this.run.day, this.times);
    this.stage.draw(sight, { seconds, speed: this.pace, lit: this.hands.lit, isGrabbed: this.hands.grab !== null });
    this.charts.draw(this.run, sight, { seconds, daysASecond: this.times * REAL_TIME, isPlaying: this.pace > 0 });
  }

  showControls() {
    const { round, simulation } = this.run;
    write(element("day", HTMLElement), withNumber(WORDS.today, whole(Math.floor(simulation.day))));
    write(element("pause", HTMLElement), this.isPaused ? WORDS.page_play : WORDS.page_pause);
    write(element("deal", HTMLElement), round ? WORDS.page_leave : WORDS.page_game);
    this.randomSwitch.checked = simulation.belt.isRandom;
    this.randomSwitch.disabled = this.run.isLocked;
    element("crossed", HTMLElement).toggleAttribute("hidden", !simulation.hasCrossed);
    document.body.classList.toggle("in-game", round !== null);
    if (round) this.wallets.show(round, this.offersAgain);

    // Each new text costs a layout, and nobody can read more than five a second.
    const beat = Math.floor((5 * this.run.day) / (this.times * REAL_TIME));
    if (this.pace && beat === this.beat) return;
    this.beat = beat;
    write(element("index-value", HTMLElement), simulation.hasBlownUp ? "" : whole(simulation.chain.index));
    for (const slider of this.sliders) slider.show();
  }
}

export const app = new App();
