// Slip patches, as in physics/patches.py: slipping that is connected through neighbours and consecutive samples.

export class Patches {
  constructor() {
    /** @type {({first: number, last: number} | null)[]} */
    this.byBlock = [];
  }

  /** @param {boolean[]} slipping for each block, whether it slips back along the belt */
  sample(slipping) {
    const patches = slipping.map((slips, n) => (slips ? (this.byBlock[n] ?? { first: n, last: n }) : null));
    patches.forEach((patch, n) => {
      const behind = patches[n - 1];
      if (!patch || !behind || patch === behind) return;
      behind.first = Math.min(behind.first, patch.first);
      behind.last = Math.max(behind.last, patch.last);
      for (const [other, each] of patches.entries()) if (each === patch) patches[other] = behind;
    });
    this.byBlock = patches;
  }

  /**
   * The size of the widest patch that has reached this block.
   * @param {number} block
   */
  sizeAt(block) {
    let size = 0;
    for (const patch of this.byBlock) {
      if (patch && patch.first <= block && block <= patch.last) size = Math.max(size, patch.last - patch.first + 1);
    }
    return size;
  }
}
