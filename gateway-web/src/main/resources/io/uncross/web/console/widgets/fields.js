// Form fields. Each shows a value of a model, and reports a change to it.

import { visible } from "../lib/format.js";
import { redraw } from "../lib/redraw.js";
import { h } from "../vendor/preact.js";
import { div, span, userText } from "./elements.js";

/** @import { ComponentChildren as Children } from "../vendor/preact.js" */

/**
 * @typedef {object} TextOptions
 * @property {string} [unit]
 * @property {string} [hint] is shown while there is no error
 * @property {string | undefined} [error]
 * @property {boolean} [words] if it is not for a number
 * @property {(direction: 1 | -1) => void} [onStep] is for the arrow keys
 */

/**
 * @param {string} name
 * @param {string} value
 * @param {(value: string) => void} onChange
 * @param {TextOptions} options
 */
export function textField(name, value, onChange, { unit, hint, error, words, onStep } = {}) {
  const id = idOf(name);
  const input = h("input", {
    id,
    value,
    inputMode: words ? "text" : "decimal",
    autocomplete: "off",
    spellcheck: false,
    "aria-invalid": Boolean(error),
    "aria-describedby": `${id}-note`,
    onInput: reporting((field) => onChange(field.value)),
    onKeyDown: (/** @type {KeyboardEvent} */ event) => {
      if (onStep && (event.key === "ArrowUp" || event.key === "ArrowDown")) {
        event.preventDefault();
        onStep(event.key === "ArrowUp" ? 1 : -1);
        redraw();
      }
    },
  });
  return div(
    "field",
    div("field-head", h("label", { for: id }, name), hint && span("hint", hint)),
    div("input", input, unit && span("unit", userText(unit))),
    h("p", { id: `${id}-note`, class: "error" }, error && visible(error)),
  );
}

/**
 * @template {string} Value
 * @param {string} name
 * @param {Value} value
 * @param {[Value, string][]} choices
 * @param {(value: Value) => void} onChange
 */
export function selectField(name, value, choices, onChange) {
  const id = idOf(name);
  const options = choices.map(([choice, text]) => h("option", { value: choice }, text));
  const report = reporting((field) => onChange(/** @type {Value} */ (field.value)));
  return div(
    "field",
    div("field-head", h("label", { for: id }, name)),
    h("select", { id, value, onInput: report }, options),
  );
}

/**
 * Radio buttons, which the classes style as segments or as a list.
 * @template {string} Value
 * @param {string} name
 * @param {Value} value
 * @param {[Value, Children][]} choices
 * @param {(value: Value) => void} onChange
 */
export function choiceField(name, value, choices, onChange, classes = "segments") {
  const radio = (/** @type {Value} */ choice) =>
    h("input", {
      type: "radio",
      name,
      value: choice,
      checked: choice === value,
      onInput: reporting(() => onChange(choice)),
    });
  return h(
    "div",
    { class: classes, role: "radiogroup", "aria-label": name },
    choices.map(([choice, text]) => h("label", null, radio(choice), span("", text))),
  );
}

/**
 * @param {string} name
 * @param {boolean} checked
 * @param {(checked: boolean) => void} onChange
 */
export function checkField(name, checked, onChange) {
  const box = h("input", { type: "checkbox", checked, onInput: reporting((field) => onChange(field.checked)) });
  return h("label", { class: "check" }, box, name);
}

/**
 * A form that the browser never sends anywhere.
 * @param {string} classes
 * @param {() => void} onSubmit
 * @param {Children[]} children
 */
export function form(classes, onSubmit, ...children) {
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();
    onSubmit();
    redraw();
  };
  return h("form", { class: classes, noValidate: true, onSubmit: submit }, ...children);
}

/** @param {string | undefined} text */
export function formError(text) {
  return text && h("p", { class: "note bad", role: "alert" }, visible(text));
}

/** @param {(field: HTMLInputElement) => void} report */
function reporting(report) {
  return (/** @type {Event} */ event) => {
    report(/** @type {HTMLInputElement} */ (event.target));
    redraw();
  };
}

/** @param {string} name */
function idOf(name) {
  return `field-${name.toLowerCase().replaceAll(" ", "-")}`;
}
