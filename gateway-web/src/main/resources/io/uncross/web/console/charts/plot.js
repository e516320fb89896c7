// What the charts share: a drawing area that fills its box, a value axis, and the reading under the pointer.

import { Component, createRef, h } from "../vendor/preact.js";

/** @import { ComponentChildren as Children } from "../vendor/preact.js" */

const AXIS_WIDTH = 76;
const AXIS_HEIGHT = 26;
const GRID_SPACING = 56;
export const LEGEND_HEIGHT = 34;

/** @typedef {{width: number, height: number, pointer: number | undefined}} Area In pixels, without the axes. */

/** @type {typeof Component<{label: string, draw: (area: Area) => Children}, {box?: DOMRect, pointer?: number}>} */
const PlotComponent = Component;

export class Plot extends PlotComponent {
  #element = createRef();
  #observer = new ResizeObserver(([entry]) => entry && this.setState({ box: entry.contentRect }));

  /** @override */
  componentDidMount() {
    this.#observer.observe(this.#element.current);
  }

  /** @override */
  componentWillUnmount() {
    this.#observer.disconnect();
  }

  /** @override */
  render() {
    const { box, pointer } = this.state;
    const area = box && { width: box.width - AXIS_WIDTH, height: box.height - AXIS_HEIGHT, pointer };
    const onPointerMove = (/** @type {PointerEvent} */ event) => this.setState({ pointer: event.offsetX });
    const onPointerLeave = () => this.setState({ pointer: undefined });
    return h(
      "div",
      { class: "plot", ref: this.#element, onPointerMove, onPointerLeave },
      h("svg", { role: "img", "aria-label": this.props.label }, area && area.width > 0 && this.props.draw(area)),
    );
  }
}

/**
 * Maps the values from `low` to `high` onto the pixels from `from` to `to`. If they are equal, it is to the middle.
 * @param {number} low
 * @param {number} high
 * @param {number} from
 * @param {number} to
 */
export function scale(low, high, from, to) {
  return (/** @type {number} */ value) => from + (high > low ? (value - low) / (high - low) : 0.5) * (to - from);
}

/**
 * Multiples of 1, 2 or 5 times a power of ten, about `wanted` of them, each with its text.
 * @param {number} low
 * @param {number} high
 * @param {number} wanted
 */
export function roundValues(low, high, wanted) {
  const rough = (high - low) / Math.max(wanted, 1);
  if (!(rough > 0)) {
    return [];
  }
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const places = Math.min(20, Math.max(0, -Math.floor(Math.log10(step))));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    return {
      value,
      text: value.toLocaleString("en-US", { minimumFractionDigits: places, maximumFractionDigits: places }),
    };
  });
}

/**
 * @param {Area} area
 * @param {number} low
 * @param {number} high
 * @param {(value: number) => number} y
 * @param {{unit?: string, covered?: number}} options the height at which something else covers the axis
 */
export function valueAxis(area, low, high, y, { unit = "", covered = Number.POSITIVE_INFINITY } = {}) {
  return roundValues(low, high, area.height / GRID_SPACING).map(({ value, text }) => [
    h("line", { class: "grid", x1: 0, x2: area.width, y1: y(value), y2: y(value) }),
    Math.abs(y(value) - covered) > 16 && h("text", { x: area.width + 8, y: y(value) + 4 }, text + unit),
  ]);
}

/**
 * Leaves out a label that the edge would cut.
 * @param {Area} area
 * @param {number} x
 * @param {string} text
 */
export function bottomLabel(area, x, text) {
  return x > 3.5 * text.length && h("text", { x, y: area.height + 18, "text-anchor": "middle" }, text);
}

/**
 * @param {Area} area
 * @param {number} x
 */
export function crosshair(area, x) {
  return h("line", { class: "crosshair", x1: x, x2: x, y1: LEGEND_HEIGHT, y2: area.height });
}

/** @param {[name: string, value: string][]} readings */
export function legend(readings) {
  return h(
    "text",
    { x: 14, y: 20 },
    readings.map(([name, value]) => [`${name} `, h("tspan", { class: "reading" }, `${value}\u2002`)]),
  );
}
