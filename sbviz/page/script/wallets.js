// What the page shows of a round: the three wallets, the button that trades, and a line of news.

/** @import { Round } from "./game.js" */

import { CONTENTS, element, write } from "./contents.js";
import { money, percent, WORDS, whole, withNumber } from "./words.js";

/**
 * By the figures on the cards, so that a tie there is no win here.
 * @param {Round} round
 */
function score(round) {
  const [you, robot, holding] = [round.player, round.robot, round.holder].map(({ worth }) => Math.round(10 * worth));
  if (!round.hasTraded) return robot > holding ? WORDS.game_robot_won : WORDS.game_robot_lost;
  if (you > holding) return you > robot ? WORDS.game_beat_both : WORDS.game_beat_holding;
  return you > robot ? WORDS.game_beat_robot : WORDS.game_beat_neither;
}

/** @param {Round} round */
function news(round) {
  if (round.isOver) return score(round);
  if (round.wantsIn !== round.player.isIn) return round.wantsIn ? WORDS.game_buying : WORDS.game_selling;
  if (!round.hasBegun) return WORDS.game_ready;
  return round.player.isIn ? WORDS.game_ask_sell : WORDS.game_ask_buy;
}

/** @param {Round} round */
function clock(round) {
  if (round.isOver) return "";
  if (!round.hasBegun) return whole(round.firstDay - round.today);
  return withNumber(WORDS.game_days_left, whole(round.lastDay - round.today));
}

export class Wallets {
  constructor() {
    this.button = element("trade", HTMLButtonElement);
    this.news = element("game-news", HTMLElement);
    this.clock = element("game-clock", HTMLElement);
    this.player = element("player", HTMLElement);
    this.robot = element("robot", HTMLElement);
    this.holder = element("holder", HTMLElement);
    const yourRule = withNumber(WORDS.game_rule_you, percent(CONTENTS.game.fee));
    write(element("game-rules", HTMLElement), `${yourRule} ${WORDS.game_rule_robot} ${WORDS.game_rule_holding}`);
  }

  /**
   * @param {Round} round
   * @param {boolean} offersAgain
   */
  show(round, offersAgain) {
    for (const name of /** @type {const} */ (["player", "robot", "holder"])) {
      write(this[name], money(round[name].worth));
      this[name].parentElement?.classList.toggle("in", round[name].isIn);
    }
    const order = round.wantsIn ? WORDS.page_sell : WORDS.page_buy;
    write(this.button, offersAgain ? WORDS.page_again : order);
    this.button.setAttribute("aria-disabled", String(round.isOver && !offersAgain));
    write(this.news, news(round));
    write(this.clock, clock(round));
    this.news.classList.toggle("score", round.isOver);
  }
}
