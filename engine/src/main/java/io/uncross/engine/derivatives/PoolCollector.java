package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.sbe.PostingReason;
import java.util.List;
import java.util.Objects;

/**
 * Moves money between a cross position and its pool's balance, so that the market's balance bears what it would if the
 * position were isolated: nothing of a sound pool's loss, and of a bankrupt pool's only this position's share.
 */
public final class PoolCollector {
    private final Ledger ledger;
    private final PositionKeeper positions;
    private final PoolValuation valuation;

    public PoolCollector(Ledger ledger, PositionKeeper positions, Parameters parameters) {
        this.ledger = ledger;
        this.positions = positions;
        valuation = new PoolValuation(parameters);
    }

    /** Collects each cross position of a market at the mark price. */
    public void collectAll(DerivativeMarket market) {
        crossHolders(market).forEach(this::collect);
    }

    /** Collects each cross position of a market that settles at a price in whole quote, with a closing fee. */
    public void collectAll(DerivativeMarket market, FixedPoint price, long feeRate) {
        int shift = market.quote.decimals - market.quantityDecimals();
        for (DerivativeAccount account : crossHolders(market)) {
            collect(account, new FixedPoint().set(price).timesScaled(account.position.quantity, shift), feeRate);
        }
    }

    private void collect(DerivativeAccount account) {
        DerivativeMarket market = account.market();
        collect(account, market.notional(new FixedPoint(), market.mark, account.position.quantity), 0);
    }

    private void collect(DerivativeAccount account, FixedPoint notional, long feeRate) {
        PoolMember member = Objects.requireNonNull(account.member);
        DerivativeMarket market = account.market();
        FixedPoint fee = new FixedPoint().set(notional).times(feeRate);
        FixedPoint maintenance = new FixedPoint().set(notional).times(market.ratios.maintenance());
        FixedPoint profit = account.position.profitFrom(notional).subtract(fee);
        long worth = valuation.of(member.pool).worthAt(member, profit, maintenance);
        long own = profit.add(member.margin).floor();
        if (own >= 0 && worth >= 0) {
            return;
        }
        long amount = Math.min(0, worth) - own;
        if (amount < 0) {
            long moved = Math.min(
                    -amount, Math.min(market.balance.total(), NumericLimits.GROWN_EXPOSURE + account.position.margin));
            move(account, -Math.max(0, moved));
        } else {
            long payable = Math.max(0, account.quote.available())
                    + Math.max(0, NumericLimits.COLLECTED_DEBT - market.quote.debts());
            move(account, Math.min(amount, Math.min(payable, NumericLimits.GROWN_EXPOSURE - account.position.margin)));
        }
    }

    private void move(DerivativeAccount account, long toMargin) {
        LedgerBalance market = account.market().balance;
        if (toMargin != 0) {
            positions.addMargin(account, toMargin);
            ledger.move(
                    PostingReason.COLLECTION,
                    toMargin > 0 ? account.quote : market,
                    toMargin > 0 ? market : account.quote,
                    Math.abs(toMargin));
        }
    }

    private static List<DerivativeAccount> crossHolders(DerivativeMarket market) {
        return market.hasCrossPositions()
                ? market.holders().stream()
                        .filter(account -> account.member != null)
                        .toList()
                : List.of();
    }
}
