// The one modal dialog. The browser keeps the focus inside it, and closes it on Escape.

import { redraw } from "../lib/redraw.js";
import { h } from "../vendor/preact.js";
import { button, div, userText } from "./elements.js";
import { form, formError } from "./fields.js";

/** @import { ComponentChildren as Children } from "../vendor/preact.js" */

/**
 * @typedef {object} Dialog
 * @property {string} title
 * @property {() => Children} body
 * @property {string} action the text of the button that confirms
 * @property {boolean} [dangerous]
 * @property {() => Promise<string | undefined>} confirm gives the reason if it failed, and the dialog then stays
 */

/** @type {(Dialog & {busy?: boolean, failure?: string | undefined}) | undefined} */
let open;

/** @param {Dialog} dialog */
export function openDialog(dialog) {
  open = { ...dialog };
  redraw();
}

export function closeDialog() {
  open = undefined;
  redraw();
}

export function dialogView() {
  const content =
    open &&
    form(
      "",
      confirm,
      h("h2", { id: "dialog-title" }, userText(open.title)),
      open.body(),
      formError(open.failure),
      div(
        "actions",
        button("Back", closeDialog, { autofocus: open.dangerous ?? false }),
        h("button", { type: "submit", class: open.dangerous ? "danger" : "primary", disabled: open.busy }, open.action),
      ),
    );
  return h("dialog", { "aria-labelledby": "dialog-title", onCancel, ref: (node) => showOrHide(node) }, content);
}

/** @param {Event} event */
function onCancel(event) {
  // Closing a file chooser sends this event too.
  if (event.target === event.currentTarget) {
    closeDialog();
  }
}

async function confirm() {
  const dialog = open;
  if (dialog && !dialog.busy) {
    dialog.busy = true;
    dialog.failure = await dialog.confirm();
    dialog.busy = false;
    if (!dialog.failure && open === dialog) {
      open = undefined;
    }
    redraw();
  }
}

/** @param {Element | null} node */
function showOrHide(node) {
  if (node instanceof HTMLDialogElement && node.open !== Boolean(open)) {
    open ? node.showModal() : node.close();
  }
}
