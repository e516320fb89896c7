/**
 * Denoms, accounts, subaccounts and their balances. Only the {@link io.uncross.engine.accounts.Ledger} changes a
 * balance. Start at {@link io.uncross.engine.accounts.AccountHandler}. It runs on the engine's thread.
 */
package io.uncross.engine.accounts;
