"""Every word in the picture. A scene's `words` table replaces any of them, and `{}` stands for the number."""

from typing import Annotated

from msgspec import Meta

from sbviz.physics.parameters import Belt, Table

Word = Annotated[str, Meta(max_length=120)]


class Words(Table, frozen=True, kw_only=True):
    language: Annotated[str, Meta(pattern=r"^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*$")] = "en"  # that a web page declares

    day: Word = "day"
    today: Word = "day {}"
    days: Word = "{} days"
    years: Word = "{} years"
    time: Word = "time"
    price: Word = "price"
    index: Word = "Index"
    twin: Word = "Nudged twin"
    plain_twin: Word = "Twin"
    drop: Word = "friction drops to {}"
    no_drop: Word = "no drop"
    returns: Word = "Daily log-return"
    belt: Word = "Belt speed"
    moral: Word = "Each block draws a share's price. Their average, the bold line, is the index."

    stuck: Word = "stuck"
    slipping: Word = "slipping"
    in_avalanche: Word = "avalanche"
    rest_length: Word = "rest length"
    avalanche: Word = "{} blocks have slipped"  # in a slip patch that takes in most of the chain
    fall: Word = "Avalanche {}"  # of the index, in percent
    crash: Word = "Crash {}"
    springs: Word = "springs"
    friction: Word = "friction"
    load: Word = "load: it slips when full"

    ceiling: Word = "the constant belt's ceiling: {}"
    trigger: Word = "a fast day: belt speed {}"
    acceleration: Word = "mass × acceleration"
    spring_ahead: Word = "the spring ahead"
    spring_behind: Word = "the spring behind"
    belt_friction: Word = "the belt's friction"
    leaf_spring: Word = "the plate's spring"
    key_x: Word = "a block's place"
    key_t: Word = "a spring's tension"
    key_f: Word = "friction"
    key_u: Word = "the belt's speed"

    forces_on: Word = "Forces on block {}"
    spring_pull: Word = "spring force"
    static_limit: Word = "static limit {}"
    sliding_friction: Word = "sliding friction {}"
    friction_drops: Word = "friction drops"

    random_belt: Word = "random belt"
    constant_belt: Word = "constant belt"
    moody_belt: Word = "moody belt"
    fast_day: Word = "fast day"
    moody: Word = "moody"
    random: Word = "random"
    constant: Word = "constant"
    faster: Word = "faster"
    slower: Word = "slower"
    wilder: Word = "wilder"
    tamer: Word = "tamer"
    blocks: Word = "blocks"

    diagram: Word = "Which block slips when"
    energy: Word = "Energy"
    in_springs: Word = "in springs"
    in_motion: Word = "in motion"
    lost: Word = "lost to friction"
    phase: Word = "Velocity of block {}"
    position: Word = "position"

    model: Word = "model"
    dow: Word = "Dow Jones"
    market: Word = "the Dow"  # in a sentence
    chain: Word = "the chain"
    walk: Word = "a random walk"
    trading_days: Word = "in {} trading days"
    change: Word = "a day's change"
    this_day: Word = "today"
    bell: Word = "the bell curve of chance"
    rare_losses: Word = "Days that lose over {}"
    rare_on_chain: Word = "the chain: {}"
    rare_in_bell: Word = "the bell: one in {} years"
    gaussian: Word = "Gaussian"
    distribution: Word = "How often a day moves so far"
    in_sigmas: Word = "log-return, in σ"
    avalanches: Word = "How often a fall goes so deep"
    depth: Word = "depth, in σ"
    horizons: Word = "The wait for a move of 5σ"
    waited: Word = "days waited"
    gain_after: Word = "gain: {} days"
    loss_after: Word = "loss: {} days"
    waits: Word = "How many of 1,000 investors have heard by day {}"
    gain: Word = "gain"
    loss: Word = "loss"
    memory: Word = "Correlation of returns"
    size_memory: Word = "Correlation of their sizes"
    apart: Word = "days apart"
    too_few: Word = "too few days so far"
    flat: Word = "the index does not vary"

    game_you: Word = "You"
    game_robot: Word = "Robot"
    game_holding: Word = "Holding"
    game_in: Word = "invested"
    game_out: Word = "in cash"
    game_rule_you: Word = "You buy or sell at the next close. A trade costs {}."
    game_rule_robot: Word = "The robot buys after a rise, and sells after a fall."
    game_rule_holding: Word = "Holding buys once, and waits."
    game_ready: Word = "Get ready: you have 100 in cash."
    game_days_left: Word = "days left: {}"
    game_ask_buy: Word = "You are in cash. Buy?"
    game_ask_sell: Word = "You are invested. Sell?"
    game_buying: Word = "Buying at the close…"
    game_selling: Word = "Selling at the close…"
    game_beat_both: Word = "You beat both holding and the robot!"
    game_beat_holding: Word = "You beat holding, but not the robot."
    game_beat_robot: Word = "You beat the robot, but not holding."
    game_beat_neither: Word = "You beat neither holding nor the robot."
    game_robot_won: Word = "The robot beat holding."  # and nobody traded
    game_robot_lost: Word = "The robot did not beat holding."
    game_record: Word = (
        "One round proves nothing. Over all {} days, the robot makes {robot} a year, and holding {holding}."
    )
    game_failing: Word = "Traders compete such patterns away. The chain has no traders: that is its main failing."
    game_later: Word = "The round opens on day {}."
    game_too_few: Word = "A round needs {} days of prices, and this market has fewer."

    # Only the page for students' phones has these.
    page_picture: Word = "Blocks and springs on a moving belt"
    page_pause: Word = "Pause"
    page_play: Word = "Play"
    page_reset: Word = "Reset"
    page_blocks: Word = "Blocks"
    page_mean: Word = "mean {}"  # of a random belt's speeds
    page_drop: Word = "Drop in friction"
    page_playback: Word = "Playback"
    page_game: Word = "Beat the market"
    page_leave: Word = "Leave the game"
    page_buy: Word = "Buy"
    page_sell: Word = "Sell"
    page_again: Word = "Again"
    page_crossed: Word = "Two blocks have crossed: the springs could not keep them apart."
    page_start_again: Word = "Start again"
    page_moral: Word = "Each block's place is a share's price. Their average, the dot on the belt, is the index."
    page_try: Word = "Things to try"
    page_try_hand: Word = "Pull a block away from the wall, and let go. Tap one in the whole chain to see it close up."
    page_try_belt: Word = "Switch the random belt off. Which goes: the large gains, or the crashes?"
    page_try_drop: Word = "Friction drops when a block slips. Take that drop away, and wait for a crash."
    page_try_game: Word = "Watch the blocks while you trade. Would your rule work on a real market?"
    page_keys: Word = "Keys: R for the random belt, Space to pause. In the picture, ↑ ↓ choose a block and ← → pull it."
    page_needs_script: Word = (
        "This is only a still: ask your lecturer for a link to this page, and open it in a browser."
    )

    # A chain with leaf springs has these in place of their namesakes.
    quake_day: Word = "year"
    quake_today: Word = "year {}"
    quake_avalanche: Word = "quake: {} blocks have slipped"
    quake_fast_day: Word = "fast year"
    quake_in_avalanche: Word = "quake"
    quake_constant_belt: Word = "steady drift"
    quake_moral: Word = "One plate creeps under another, and slips in quakes."
    magnitudes: Word = "How many quakes of each size"
    magnitude: Word = "magnitude"
    quakes: Word = "{} quakes"
    slope: Word = "slope B = {}"

    # A lecture's web page.
    deck_back: Word = "Back"
    deck_next: Word = "Next"
    deck_pause: Word = "Play or pause"
    deck_full_screen: Word = "Full screen"
    deck_zoom: Word = "Zoom"
    deck_step: Word = "Step {}"
    deck_folder: Word = "If a movie or a picture is missing, copy the folder “{}” to the same place as this page."
    deck_no_trading: Word = "A recording: watch the robot trade."
    # What it tells a screen reader of a panel. Those that have none are called by their headings.
    alt_chain: Word = "Blocks on a moving belt, tied to a wall by springs"
    alt_twin: Word = "A second chain, to compare with"
    alt_closeup: Word = "A close-up of the blocks"
    alt_rows: Word = "The chain of blocks, in rows"
    alt_recorder: Word = "A sheet on which each block draws its line"
    alt_chart: Word = "The blocks' average, as a chart"
    alt_heap: Word = "The daily changes, heaped up by size"
    alt_waits: Word = "Heaps of investors who have had their loss or their gain"
    alt_friction: Word = "The pull and the friction on one block"
    alt_phase: Word = "One block's velocity against its position"
    alt_history: Word = "The Dow Jones around 1929"
    alt_vote: Word = "Charts to choose between"
    alt_equation: Word = "A block's equation of motion"
    alt_points: Word = "A list of points"
    alt_scoreboard: Word = "A table of models, ticked where they match {market}"
    alt_game: Word = "Wallets that trade on the chain"
    alt_real_game: Word = "Wallets that trade on {market}"
    alt_picture: Word = "The lecturer's picture"

    # Older scenes translate these, and no picture has them.
    from_peak: Word = "fall from the peak"
    peak: Word = "peak"
    glow: Word = "slip"
    taut: Word = "stretched"
    relaxed: Word = "relaxed"
    reached: Word = "{} have slipped"

    score_walk: Word = "Coin tosses"
    score_fear: Word = "Fear factor"
    score_garch: Word = "Fitted formula"
    score_paper: Word = "Our chain"
    score_nearer_dow: Word = "Tuned chain"
    score_moody_belt: Word = "Moody belt"
    score_volatility: Word = "The size of a day's move"
    score_fat_tails: Word = "Huge days, now and then"
    score_monthly_kurtosis: Word = "Fat tails over a month"
    score_autocorrelation: Word = "Tomorrow cannot be guessed"
    score_variance_ratio: Word = "Free to wander far"
    score_clustering: Word = "Storms that last for months"
    score_leverage: Word = "Falls bring storms"
    score_asymmetry: Word = "Losses come sooner than gains"
    score_days_per_crash: Word = "Days between crashes"
    score_comovement: Word = "Shares fall together"
    ticks_caveat: Word = "Ticks are no score: a model tuned to win them can look nothing like a market."


def with_number(word: str, number: object) -> str:
    return word.replace("{}", str(number))


def with_market(text: str, words: Words, name: str | None) -> str:
    """`name` is that of the lecturer's own market, if there is one."""
    return text.replace("{market}", name or words.market)


def belt_name(words: Words, belt: Belt) -> str:
    return {"constant": words.constant_belt, "random": words.random_belt, "moody": words.moody_belt}[belt.kind]
