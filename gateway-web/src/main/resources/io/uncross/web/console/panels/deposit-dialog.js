import { decimal } from "../lib/decimal.js";
import { checkNumber } from "../model/order-draft.js";
import { h } from "../vendor/preact.js";
import { openDialog } from "../widgets/dialog.js";
import { textField } from "../widgets/fields.js";

/** @import { Account } from "../model/account.js" */
/** @import { Balance } from "../types.js" */

/**
 * @param {Account} account
 * @param {Balance} wallet
 */
export function askToDeposit(account, { denom, available }) {
  const typed = { amount: available, number: "0" };
  openDialog({
    title: `Deposit ${denom}`,
    action: "Deposit",
    body: () => [
      h("p", null, "Money trades from a subaccount. This moves it there from your wallet."),
      textField("Amount", typed.amount, (amount) => Object.assign(typed, { amount }), { unit: denom }),
      textField("To subaccount", typed.number, (number) => Object.assign(typed, { number })),
    ],
    confirm: async () =>
      checkNumber(typed.amount) ||
      account.send({
        op: "deposit",
        subaccount: `${account.name}/${typed.number.trim()}`,
        denom,
        amount: decimal(typed.amount),
      }),
  });
}
