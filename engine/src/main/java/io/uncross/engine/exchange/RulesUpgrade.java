package io.uncross.engine.exchange;

import io.uncross.engine.command.Command;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.incentives.FeeRateValidator;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.params.RuleChange;
import io.uncross.protocol.sbe.CancelReason;
import java.util.List;

/** Raises the rules, and ends what the older ones had let begin, so that it does no further harm under the newer. */
final class RulesUpgrade {
    private final Exchange exchange;
    private boolean raisedInThisBlock;

    RulesUpgrade(Exchange exchange) {
        this.exchange = exchange;
    }

    boolean raise(Command command) {
        boolean hadSafeguards = exchange.rules.has(RuleChange.NO_FILL_OVERDRAWS);
        if (!exchange.rules.raise(command)) {
            return false;
        }
        if (!hadSafeguards && exchange.rules.has(RuleChange.NO_FILL_OVERDRAWS)) {
            adoptSafeguards();
        }
        return true;
    }

    /** An update that the older rules accepted in this block has only now taken effect. */
    void afterUpdates() {
        if (raisedInThisBlock) {
            raisedInThisBlock = false;
            endUnpayableRebates();
        }
    }

    private void adoptSafeguards() {
        for (DerivativeMarket market : exchange.derivativeMarkets.all()) {
            market.dropFundOfAnotherDenom();
            if (!market.isActive()) {
                exchange.finalSettlement.clearRemainder(market);
            }
        }
        endUnpayableRebates();
        exchange.incentives.discounts.dropAllUnbackedTiers();
        cancelUnbackedOrders();
        List<InheritedHarm.Harm> harms = InvariantChecker.harmOf(exchange);
        exchange.denoms.all().forEach(denom -> exchange.inheritedHarm.set(denom, harms.get(denom.id)));
        raisedInThisBlock = exchange.block.isOpen();
    }

    /** A fill could overdraw money that another order held. If that order filled too, the balance would go below 0. */
    private void cancelUnbackedOrders() {
        for (ListedMarket market : exchange.markets.all()) {
            for (MarketAccount account : market.accounts()) {
                WorkingOrder order = account.firstOrder();
                while (order != null) {
                    WorkingOrder next = order.nextOfAccount();
                    if (order.hold() > 0 && order.heldBalance().debt() > 0) {
                        exchange.orders.cancel(order, CancelReason.INVALID);
                    }
                    order = next;
                }
            }
        }
    }

    /** A rebate that the least taker fee cannot pay would drain the fee pool, so the market's maker rate becomes 0. */
    private void endUnpayableRebates() {
        for (ListedMarket market : exchange.markets.all()) {
            if (market.makerRate() < 0
                    && FeeRateValidator.keptByVenue(
                                    market.params(), exchange.incentives.discounts.topTakerDiscountIn(market))
                            < 0) {
                exchange.markets.update(market, market.params().withMakerRate(0));
            }
        }
    }
}
