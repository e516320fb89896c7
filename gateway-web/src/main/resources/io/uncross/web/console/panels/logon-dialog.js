import { readKey } from "../gateway/keys.js";
import { h } from "../vendor/preact.js";
import { closeDialog, openDialog } from "../widgets/dialog.js";
import { button, div } from "../widgets/elements.js";
import { checkField } from "../widgets/fields.js";

/** @import { Exchange } from "../model/exchange.js" */

/** @param {Exchange} exchange */
export function askToLogOn(exchange) {
  /** @type {File | undefined} */
  let file;
  let remember = false;
  const onChange = (/** @type {Event} */ event) => {
    file = /** @type {HTMLInputElement} */ (event.target).files?.[0];
  };
  const openDemoAccount = () => {
    closeDialog();
    exchange.openDemoAccount().catch((error) => exchange.notices.add("bad", "No account was opened", error.message));
  };
  openDialog({
    title: "Log on",
    action: "Log on",
    body: () => [
      h(
        "p",
        null,
        "Choose the key file that the venue has registered for you. The key stays in this browser: only a signature is sent.",
      ),
      div(
        "field",
        div("field-head", h("label", { for: "key-file" }, "Key file")),
        h("input", { id: "key-file", type: "file", onChange }),
      ),
      checkField("Stay logged on in this browser", remember, (checked) => {
        remember = checked;
      }),
      exchange.health.use()?.demo && button("Open a demo account instead", openDemoAccount),
    ],
    confirm: async () => {
      if (!file) {
        return "Choose a key file first.";
      }
      try {
        await exchange.logOn(await readKey(file), remember);
        return undefined;
      } catch (error) {
        return `Not logged on: ${/** @type {Error} */ (error).message}.`;
      }
    },
  });
}
