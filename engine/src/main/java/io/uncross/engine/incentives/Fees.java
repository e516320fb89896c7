package io.uncross.engine.incentives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;

/** Works out the fee of a fill, and shares it out. Spot and derivative fills are charged alike. */
public final class Fees {
    private final Accounts accounts;
    private final Ledger ledger;
    private final FeeDiscounts discounts;
    private final TradingRewards rewards;
    private final Parameters parameters;

    private final FixedPoint scratch = new FixedPoint();

    public Fees(
            Accounts accounts, Ledger ledger, FeeDiscounts discounts, TradingRewards rewards, Parameters parameters) {
        this.accounts = accounts;
        this.ledger = ledger;
        this.discounts = discounts;
        this.rewards = rewards;
        this.parameters = parameters;
    }

    public long rateOf(WorkingOrder order) {
        return rateAt(order.market(), order.stage(), order.type());
    }

    /** The fee rate of an order at this stage, with no discount. An atomic order's is at most 1. */
    public long rateAt(ListedMarket market, OrderStage stage, OrderType type) {
        if (stage == OrderStage.RESTING) {
            return market.makerRate();
        }
        if (stage == OrderStage.MARKET && type == OrderType.ATOMIC) {
            long multiplier = parameters.get(market.family.atomicFeeMultiplier);
            return Math.min(
                    Rates.ONE,
                    scratch.setProduct(market.takerRate(), multiplier, -Rates.MULTIPLIER_PLACES)
                            .ceil());
        }
        return market.takerRate();
    }

    /** Fills in the fee of an order's fill of this notional, at this rate. It changes nothing else. */
    public void assess(FillFee fee, WorkingOrder order, FixedPoint notional, long rate) {
        ListedMarket market = order.market();
        fee.notional.set(notional);
        fee.isRebate = rate < 0;
        fee.size.set(notional).times(Math.abs(rate));
        long discount =
                fee.isRebate ? 0 : discounts.discount(market, order.account().owner(), order.isMaker());
        if (discount != 0) {
            fee.size.times(Rates.ONE - discount);
        }
        fee.ofRecipient =
                fee.ofTrader.set(fee.size).times(market.params().relayerShare()).floor();
        if (fee.isRebate) {
            fee.ofTrader.subtract(fee.size);
        } else {
            fee.ofTrader.set(fee.size);
        }
    }

    /**
     * The fee pool takes what the trader gave up, less the recipient's share, and the fill counts towards discounts and
     * rewards.
     */
    public void collect(FillFee fee, WorkingOrder order, long takenFromTrader) {
        ListedMarket market = order.market();
        MarketAccount account = order.account();
        ledger.credit(market.quote.feePool, takenFromTrader - fee.ofRecipient);
        ledger.credit(account.feeSharesOf(order.feeRecipientId(), accounts), fee.ofRecipient);
        discounts.noteFill(market, account.owner(), fee);
        rewards.noteFill(market, account.owner(), order.isMaker(), fee);
    }
}
