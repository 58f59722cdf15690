// One time step of the model, as in physics/kernel.py. The tests hold the two together.

/** @import { Block, ChainTable } from "./contents.js" */

const LINEAR_RATE = 1e-10; // below it, 1 / rate would magnify rounding errors

export class Chain {
  /**
   * @param {ChainTable} table
   * @param {number} dt
   * @param {number[][]} rows one for each block, from the wall to the free end
   */
  constructor(table, dt, rows) {
    this.table = table;
    this.dt = dt;
    /** @type {Block[]} */
    this.blocks = rows.map(([position, move, slide, friction, acceleration]) => ({
      position,
      move,
      slide,
      friction,
      acceleration,
    }));
    this.kineticRatio = table.kinetic_ratio;
    this.beltMove = 0; // its speed times dt
    this.beltTravel = 0;
  }

  get kineticFriction() {
    return this.kineticRatio * this.table.static_friction;
  }

  /** A slip speed that about one slipping block in a hundred passes. */
  get fastSlip() {
    return 2 * (this.table.static_friction - this.kineticFriction) + 10;
  }

  /** The blocks' mean position. */
  get index() {
    let total = 0;
    for (const block of this.blocks) total += block.position;
    return total / this.blocks.length;
  }

  /**
   * A block's velocity relative to the belt.
   * @param {Block} block
   */
  slipOf(block) {
    return block.friction === 0 ? 0 : (block.slide - this.beltMove) / this.dt;
  }

  /**
   * The pull of a spring that spans this gap: linear up to the limit, then exponential.
   * @param {number} gap
   */
  tension(gap) {
    const stretch = gap - this.table.rest_length;
    const excess = Math.abs(stretch) - this.table.linear_limit;
    const rate = stretch > 0 ? this.table.stretch_rate : this.table.compression_rate;
    if (excess <= 0 || rate <= LINEAR_RATE) return stretch;
    const size = this.table.linear_limit + (Math.exp(rate * excess) - 1) / rate;
    return stretch > 0 ? size : -size;
  }

  /**
   * Whether each block is further than this from the one before it. NaN is not.
   * @param {number} leastGap
   */
  isApart(leastGap) {
    let before = 0;
    for (const block of this.blocks) {
      if (!(block.position - before > leastGap)) return false;
      before = block.position;
    }
    return true;
  }

  step() {
    const blocks = this.blocks;
    const last = blocks.length - 1;
    let pullBack = this.tension(blocks[0].position);
    for (let number = 0; number <= last; number++) {
      const pullOn = number === last ? 0 : this.tension(blocks[number + 1].position - blocks[number].position);
      this.moveBlock(blocks[number], pullOn - pullBack);
      pullBack = pullOn;
    }
    this.beltTravel += this.beltMove;
  }

  /**
   * @param {Block} block
   * @param {number} force of its two springs
   */
  moveBlock(block, force) {
    if (block.friction === 0) {
      // A stuck block rides the belt, until the springs beat static friction.
      if (Math.abs(force) <= this.table.static_friction) {
        block.position += this.beltMove;
        return;
      }
      block.friction = Math.sign(force) * this.kineticFriction;
      block.acceleration = force - block.friction;
    }

    // A slipping block takes a Verlet step.
    const dtSquared = this.dt * this.dt;
    const acceleration = force - block.friction;
    block.slide = block.move + (dtSquared * (11 * acceleration - 2 * block.acceleration)) / 6;
    block.move += dtSquared * acceleration;
    block.position += block.move;
    block.acceleration = acceleration;

    // It sticks when its velocity relative to the belt changes sign.
    if ((block.slide - this.beltMove) * block.friction <= 0) this.stick(block);
  }

  /** @param {Block} block */
  stick(block) {
    block.friction = 0;
    block.move = this.beltMove;
  }

  /**
   * Stuck blocks take the new speed. Slipping ones keep theirs, with friction taken anew against it.
   * @param {number} speed
   */
  setBelt(speed) {
    this.beltMove = speed * this.dt;
    for (const block of this.blocks) {
      const lead = block.slide - this.beltMove;
      if (block.friction === 0 || lead === 0) this.stick(block);
      else block.friction = Math.sign(lead) * this.kineticFriction;
    }
  }

  /**
   * Blocks come at the free end, stuck. They leave at the wall, since a chain's tail has a shorter chain's tensions.
   * @param {number} count
   */
  resize(count) {
    const leaving = this.blocks.length - count;
    if (leaving > 0) {
      const newWall = this.blocks[leaving - 1].position;
      this.blocks = this.blocks.slice(leaving);
      for (const block of this.blocks) block.position -= newWall;
    }
    while (this.blocks.length < count) {
      const position = this.blocks[this.blocks.length - 1].position + this.table.rest_length;
      this.blocks.push({ position, move: this.beltMove, slide: 0, friction: 0, acceleration: 0 });
    }
  }
}
