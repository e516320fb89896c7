import { Component, h } from "../vendor/preact.js";
import { div } from "./elements.js";

/** @import { ComponentChildren as Children } from "../vendor/preact.js" */

/** @typedef {{name: string, count?: number | undefined, view: () => Children}} Tab */

/** @type {typeof Component<{label: string, class?: string, tabs: Tab[]}, {chosen?: string}>} */
const TabsComponent = Component;

/** A card that shows one of its tabs. The arrow keys move between them. */
export class TabbedCard extends TabsComponent {
  /** @override */
  render() {
    const { label, tabs } = this.props;
    const current = tabs.find((tab) => tab.name === this.state.chosen) ?? tabs[0];
    const buttons = tabs.map((tab) =>
      h(
        "button",
        {
          type: "button",
          role: "tab",
          "aria-selected": tab === current,
          tabIndex: tab === current ? 0 : -1,
          onClick: () => this.setState({ chosen: tab.name }),
        },
        tab.name,
        tab.count ? h("span", { class: "count" }, tab.count) : null,
      ),
    );
    return h(
      "section",
      { class: `card ${this.props.class ?? ""}`, "aria-label": label },
      div("card-head", h("div", { role: "tablist", "aria-label": label, onKeyDown: moveByArrow }, buttons)),
      h("div", { role: "tabpanel", "aria-label": current?.name, key: current?.name }, current?.view()),
    );
  }
}

/** @param {KeyboardEvent} event */
function moveByArrow(event) {
  const tab = /** @type {HTMLElement} */ (event.target);
  const next = { ArrowLeft: tab.previousElementSibling, ArrowRight: tab.nextElementSibling }[event.key];
  if (next instanceof HTMLElement) {
    next.focus();
    next.click();
  }
}
