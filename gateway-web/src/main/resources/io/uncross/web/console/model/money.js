import { decimal, sum } from "../lib/decimal.js";

/** @import { Amount, Decimal } from "../lib/decimal.js" */
/** @import { ExchangeState } from "../types.js" */

/** @typedef {{denom: string, total: Decimal, places: {name: string, amount: Decimal}[]}} DenomMoney */

/**
 * Where each denom is. Its total is what was funded, less what was paid out.
 * @param {ExchangeState} state
 * @returns {DenomMoney[]}
 */
export function moneyByDenom(state) {
  return Object.entries(state.denoms).map(([denom, { native }]) => {
    const balances = ofDenom(Object.values(state.balances), denom);
    /** @type {Record<string, Amount[]>} */
    const amounts = {
      Wallets: ofDenom(Object.values(state.wallets), denom),
      Available: balances.map((balance) => balance.available),
      "Held for orders": balances.map((balance) => decimal(balance.total).minus(balance.available)),
      "In positions": Object.values(state.markets)
        .filter((market) => market.quote_denom === denom)
        .flatMap((market) => market.balance ?? []),
      Insurance: Object.values(state.insurance)
        .filter((fund) => fund.denom === denom)
        .map((fund) => fund.balance),
      Staked: native ? Object.values(state.stakes) : [],
      "Fee pool": ofDenom([state.pools.fees], denom),
      "Community pool": ofDenom([state.pools.community], denom),
    };
    const places = Object.entries(amounts).map(([name, parts]) => ({ name, amount: sum(parts) }));
    return { denom, places, total: sum(places.map((place) => place.amount)) };
  });
}

/**
 * A denom may be named like something that every object inherits, such as "constructor".
 * @template T
 * @param {Record<string, T>[]} holders
 * @param {string} denom
 */
function ofDenom(holders, denom) {
  return holders.filter((holder) => Object.hasOwn(holder, denom)).map((holder) => /** @type {T} */ (holder[denom]));
}
