package io.uncross.engine.risk;

import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.derivatives.CrossPool;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.MarketKind;
import java.util.stream.IntStream;

/** Cancels the orders of a subaccount whose position the engine is about to close. */
public final class LiquidationCancels {
    private final MarketRegistry markets;
    private final OrderManager orders;
    private final DerivativeMatching matching;

    public LiquidationCancels(MarketRegistry markets, OrderManager orders, DerivativeMatching matching) {
        this.markets = markets;
        this.orders = orders;
        this.matching = matching;
    }

    /** Those in the position's market; or of a pool all of them, and then the spot orders that hold its denom. */
    void cancelOrdersOf(DerivativeAccount account) {
        CrossPool pool = account.pool();
        if (pool == null) {
            cancelHolding(account, account.quote);
            return;
        }
        // An account leaves the pool with its last order, so the list is copied.
        for (DerivativeAccount member :
                IntStream.range(0, pool.size()).mapToObj(pool::account).toList()) {
            if (member.firstOrder() != null) {
                matching.undoMarketPhase(member.market());
                cancelHolding(member, pool.balance);
            }
        }
        if (pool.balance.available() < pool.balance.total()) {
            markets.marketAccountsWithOrders(account.owner()).stream()
                    .filter(other -> other.market().kind == MarketKind.SPOT && other.subaccount == account.subaccount)
                    .forEach(spot -> cancelHolding(spot, pool.balance));
        }
    }

    private void cancelHolding(MarketAccount account, LedgerBalance balance) {
        WorkingOrder order = account.firstOrder();
        while (order != null) {
            WorkingOrder next = order.nextOfAccount();
            if (order.heldBalance() == balance) {
                orders.cancel(order, CancelReason.LIQUIDATION);
            }
            order = next;
        }
    }
}
