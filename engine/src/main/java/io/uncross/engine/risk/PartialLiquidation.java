package io.uncross.engine.risk;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.PositionKeeper;
import io.uncross.engine.derivatives.PositionValuation;
import io.uncross.engine.derivatives.RoundOutcome;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.math.FixedPoint;
import io.uncross.protocol.sbe.PostingReason;
import java.math.BigInteger;

/** The engine's own liquidation: it closes enough of a position to restore the initial ratio, and takes only a fee. */
public final class PartialLiquidation {
    private final PositionValuation valuation;
    private final LiquidationEngine liquidations;
    private final Ledger ledger;
    private final PositionKeeper positions;
    private final InsuranceFunds funds;

    public PartialLiquidation(
            PositionValuation valuation,
            LiquidationEngine liquidations,
            Ledger ledger,
            PositionKeeper positions,
            InsuranceFunds funds) {
        this.valuation = valuation;
        this.liquidations = liquidations;
        this.ledger = ledger;
        this.positions = positions;
        this.funds = funds;
    }

    /** It does nothing if the position cannot be liquidated, or if nothing fills. */
    RoundOutcome run(DerivativeAccount account) {
        if (!valuation.isLiquidatable(account)) {
            return RoundOutcome.SETTLED;
        }
        FixedPoint worth = valuation.worth(account);
        LiquidationAttempt attempt = liquidations.attempt(account, size(account, worth), null);
        if (attempt.filled == 0) {
            attempt.abandon();
            return RoundOutcome.SETTLED;
        }
        long value = account.pool() == null ? attempt.plan.liquidationPayout() : valueOfShare(account, worth, attempt);
        if (account.pool() == null && value < 0) {
            return liquidations.finish(attempt, account, null, 0);
        }
        return finishThroughBalance(attempt, account, value);
    }

    /** {@code (i*X*Q - e) / ((i - l)*X)}, rounded up to the tick; or all of it, if that leaves too little. */
    private static long size(DerivativeAccount account, FixedPoint worth) {
        DerivativeMarket market = account.market();
        long quantity = account.position.quantity();
        long initial = market.ratios().initial();
        FixedPoint notional = market.notional(new FixedPoint(), market.mark(), quantity);
        BigInteger lacking =
                new FixedPoint().set(notional).times(initial).subtract(worth).toScaledInteger();
        BigInteger freedByAll = notional.times(initial - market.riskSettings().liquidationFeeRate())
                .toScaledInteger();
        if (freedByAll.signum() <= 0 || lacking.compareTo(freedByAll) >= 0) {
            return quantity;
        }
        BigInteger[] division = lacking.multiply(BigInteger.valueOf(quantity))
                .divideAndRemainder(freedByAll.multiply(BigInteger.valueOf(market.quantityTick())));
        long ticks = lacking.signum() <= 0 ? 1 : division[0].longValueExact() + division[1].signum();
        long rest = quantity - ticks * market.quantityTick();
        return rest <= 0 || market.isBelowMinNotional(market.notional(notional, market.mark(), rest))
                ? quantity
                : quantity - rest;
    }

    /** {@code e*y/Q + d*y*(P - X)}. A position that is worth something is closed within its bankruptcy price. */
    private static long valueOfShare(DerivativeAccount account, FixedPoint worth, LiquidationAttempt attempt) {
        DerivativeMarket market = account.market();
        FixedPoint belowMark = market.notional(new FixedPoint(), market.mark(), attempt.filled)
                .subtract(attempt.plan.liquidationNotional());
        long value = new FixedPoint()
                .set(worth)
                .timesRatio(attempt.filled, account.position.quantity())
                .add(account.position.isLong() ? belowMark.negate() : belowMark)
                .floor();
        return worth.isNegative() ? value : Math.max(0, value);
    }

    /**
     * The fill's payout goes to the balance, which pays the fee or gets a loss back from the fund. What is left of an isolated
     * position then takes the rest as margin.
     */
    private RoundOutcome finishThroughBalance(LiquidationAttempt attempt, DerivativeAccount account, long value) {
        DerivativeMarket market = account.market();
        long fullFee = new FixedPoint()
                .set(attempt.plan.liquidationNotional())
                .times(market.riskSettings().liquidationFeeRate())
                .ceil();
        long fee = Math.min(Math.max(0, value), fullFee);
        long fromFund = Math.max(0, -value);
        long toMargin = account.pool() == null && attempt.filled < account.position.quantity() ? value - fee : 0;

        attempt.plan.payLiquidationToBalance();
        boolean solvent = attempt.plan.isSolvent(market, fromFund - toMargin);
        if (!solvent || fromFund > market.fundBalance()) {
            return liquidations.giveUp(attempt, account, solvent);
        }

        attempt.carryOut();
        InsuranceFund fund = market.fund();
        ledger.move(
                PostingReason.LIQUIDATION_FEE, account.quote, fund == null ? market.quote.feePool : fund.balance, fee);
        if (fund != null && fee > 0) {
            funds.publish(fund);
        } else if (fund != null) {
            funds.draw(fund, fromFund, account.quote);
        }
        if (toMargin > 0) {
            ledger.move(PostingReason.MARGIN, account.quote, market.balance, toMargin);
            positions.addMargin(account, toMargin);
        }
        market.collectRemainder(ledger);
        liquidations.report(attempt, account, null, fee);
        return RoundOutcome.SETTLED;
    }
}
