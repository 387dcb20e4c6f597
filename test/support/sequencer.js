const { default: Sequencer } = require('@jest/test-sequencer');

/** Small files that run for long. Jest has no times on a new machine, and would leave them to the end. */
const LONG = /[\\/]test[\\/](property|processes|cli|faults|server[\\/]embedded)/;

module.exports = class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => LONG.test(b.path) - LONG.test(a.path));
  }
};
