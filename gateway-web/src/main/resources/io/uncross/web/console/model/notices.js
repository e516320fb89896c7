import { redraw } from "../lib/redraw.js";

const SHOWN = 3;
const SHOWN_MILLIS = 5000;

/** @typedef {{id: number, tone: "good" | "bad" | "warn", title: string, text: string}} Notice */

/** Short messages about what has just happened. A bad one stays until it is dismissed. */
export class Notices {
  /** @type {Notice[]} */
  shown = [];
  #nextId = 0;

  /**
   * @param {Notice["tone"]} tone
   * @param {string} title
   * @param {string} text
   */
  add(tone, title, text = "") {
    const notice = { id: this.#nextId++, tone, title, text };
    this.shown.push(notice);
    if (this.shown.length > SHOWN) {
      this.dismiss(this.shown.find((other) => other.tone !== "bad" && other !== notice) ?? this.shown[0]);
    }
    if (tone !== "bad") {
      setTimeout(() => this.dismiss(notice), SHOWN_MILLIS);
    }
    redraw();
  }

  /** @param {Notice | undefined} notice */
  dismiss(notice) {
    this.shown = this.shown.filter((other) => other !== notice);
    redraw();
  }
}
