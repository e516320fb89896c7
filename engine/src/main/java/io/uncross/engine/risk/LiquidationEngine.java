package io.uncross.engine.risk;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.derivatives.DerivativeOrderHandler;
import io.uncross.engine.derivatives.DerivativePosition;
import io.uncross.engine.derivatives.PositionKeeper;
import io.uncross.engine.derivatives.PositionValuation;
import io.uncross.engine.derivatives.RoundOutcome;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.PositionLiquidatedEncoder;
import io.uncross.protocol.sbe.PositionLiquidatedV1Encoder;
import org.jspecify.annotations.Nullable;

/** Closes a position that is past its liquidation price against the book, and recovers what it loses. */
public final class LiquidationEngine {
    private final DerivativeOrderHandler orderHandler;
    private final DerivativeMatching matching;
    private final OrderManager orders;
    private final Ledger ledger;
    private final PositionKeeper positions;
    private final InsuranceFunds funds;
    private final PositionValuation valuation;
    private final Deleveraging deleveraging;
    private final EventEncoder events;
    private final Rules rules;

    public LiquidationEngine(
            DerivativeOrderHandler orderHandler,
            DerivativeMatching matching,
            OrderManager orders,
            Ledger ledger,
            PositionKeeper positions,
            InsuranceFunds funds,
            PositionValuation valuation,
            Deleveraging deleveraging,
            EventEncoder events,
            Rules rules) {
        this.orderHandler = orderHandler;
        this.matching = matching;
        this.orders = orders;
        this.ledger = ledger;
        this.positions = positions;
        this.funds = funds;
        this.valuation = valuation;
        this.deleveraging = deleveraging;
        this.events = events;
        this.rules = rules;
    }

    boolean isLiquidatable(DerivativeAccount account) {
        return valuation.isLiquidatable(account);
    }

    /** Matches an order for this much of the position, at up to its bankruptcy price, or the mark price if that is past it. */
    LiquidationAttempt attempt(DerivativeAccount account, long quantity, LiquidationAttempt.@Nullable Offer offer) {
        return new LiquidationAttempt(
                orderHandler.draftLiquidation(account, quantity, valuation.worstPrice(account)),
                offer,
                orders,
                matching);
    }

    /** Carries out an attempt that has filled something, if it can be paid for. One with no liquidator has made a loss. */
    RoundOutcome finish(
            LiquidationAttempt attempt, DerivativeAccount account, @Nullable Account liquidator, long rewardShare) {
        DerivativeMarket market = account.market();
        LiquidationWaterfall waterfall = new LiquidationWaterfall(
                account,
                attempt.plan.liquidationPayout(),
                attempt.filled == account.position.quantity(),
                liquidator != null && takesOverDebt());
        boolean solvent = attempt.plan.isSolvent(market, waterfall.paidByMarket());
        if (!solvent || !waterfall.isCovered()) {
            return giveUp(attempt, account, solvent);
        }
        attempt.carryOut();
        waterfall.carryOut(ledger, funds, positions, liquidator, rewardShare);
        market.collectRemainder(ledger);
        report(attempt, account, liquidator, 0);
        return RoundOutcome.SETTLED;
    }

    /** Undoes an attempt. If it was solvent, then its loss was beyond the fund, and the position is deleveraged instead. */
    RoundOutcome giveUp(LiquidationAttempt attempt, DerivativeAccount account, boolean wasSolvent) {
        attempt.abandon();
        return wasSolvent ? deleveraging.run(account) : RoundOutcome.INSOLVENT;
    }

    /** Whether the position could be deleveraged, or closed if somebody took at the mark price what the book does not. */
    boolean couldBeCovered(DerivativeAccount account) {
        DerivativeMarket market = account.market();
        LiquidationAttempt attempt = new LiquidationAttempt(
                orderHandler.draftLiquidation(account, account.position.quantity(), market.mark()),
                null,
                orders,
                matching);
        DerivativePosition rest = attempt.filled == 0 ? account.fundedPosition() : account.projected;
        FixedPoint notional = market.notional(new FixedPoint(), market.mark(), rest.quantity());
        long locked = notional.ceil();
        long payout = attempt.plan.liquidationPayout()
                + rest.profitFrom(notional).add(rest.margin()).floor();
        LiquidationWaterfall waterfall = new LiquidationWaterfall(account, payout, true, takesOverDebt());
        boolean covered = attempt.plan.isSolvent(market, waterfall.paidByMarket() - locked) && waterfall.isCovered();
        attempt.abandon();
        return covered || deleveraging.isPossible(account);
    }

    /** Only the engine's own liquidation, which has no liquidator, has a fee. */
    void report(LiquidationAttempt attempt, DerivativeAccount account, @Nullable Account liquidator, long fee) {
        ListedMarket market = account.market();
        PositionLiquidatedV1Encoder event = new PositionLiquidatedV1Encoder();
        if (liquidator == null) {
            events.start(event, account.ownerId).liquidator(Templates.OPERATOR);
            Decimals.put(event.fee(), fee, market.quote.decimals);
        } else {
            events.startInFirstForm(event, PositionLiquidatedEncoder.BLOCK_LENGTH, account.ownerId)
                    .liquidator(liquidator.id);
        }
        account.subaccount.putInto(event.market(market.id).subaccount());
        Decimals.put(event.price(), attempt.plan.liquidationPrice(), market.priceDecimals());
        Decimals.put(event.quantity(), attempt.filled, market.quantityDecimals());
        Decimals.put(event.payout(), attempt.plan.liquidationPayout(), market.quote.decimals);
    }

    private boolean takesOverDebt() {
        return !rules.has(RuleChange.NO_FILL_OVERDRAWS);
    }
}
