// Touch probe 1 of a drive, for single events: 0x60BA stores the rising edge, and 0x60BB the falling one.

const ENABLE = 0x01;
const EDGES = {
  rising: { sample: 0x10, stored: 0x02, object: 'probeRising' },
  falling: { sample: 0x20, stored: 0x04, object: 'probeFalling' },
};

export class TouchProbe {
  #wasActive;

  constructor(axis) {
    this.axis = axis;
  }

  latch() {
    const { axis } = this;
    const { objects, signals } = axis;
    const { probeFunction, probeStatus } = objects;
    if (!(probeFunction.value & ENABLE)) {
      probeStatus.value = 0;
      this.#wasActive = undefined;
      return;
    }
    probeStatus.value |= ENABLE;
    const isActive = axis.options.isProbeWired && signals.isActive('probe');
    const { sample, stored, object } = isActive ? EDGES.rising : EDGES.falling;
    if (this.#wasActive === !isActive && probeFunction.value & sample && !(probeStatus.value & stored)) {
      objects[object].value = axis.countsAt(signals.positionAtEdge('probe'));
      probeStatus.value |= stored;
    }
    this.#wasActive = isActive;
  }
}
