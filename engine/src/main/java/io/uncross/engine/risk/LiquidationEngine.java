package io.uncross.engine.risk;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.derivatives.DerivativeOrderHandler;
import io.uncross.engine.derivatives.DerivativePosition;
import io.uncross.engine.derivatives.PendingSettlements;
import io.uncross.engine.derivatives.PositionKeeper;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.PositionLiquidatedEncoder;
import org.jspecify.annotations.Nullable;

/** Closes a position that is past its liquidation price against the book, and recovers what it loses. */
public final class LiquidationEngine {
    private final DerivativeOrderHandler orderHandler;
    private final DerivativeMatching matching;
    private final OrderManager orders;
    private final Ledger ledger;
    private final PositionKeeper positions;
    private final InsuranceFunds funds;
    private final PendingSettlements settlements;
    private final EventEncoder events;
    private final Rules rules;

    public LiquidationEngine(
            DerivativeOrderHandler orderHandler,
            DerivativeMatching matching,
            OrderManager orders,
            Ledger ledger,
            PositionKeeper positions,
            InsuranceFunds funds,
            PendingSettlements settlements,
            EventEncoder events,
            Rules rules) {
        this.orderHandler = orderHandler;
        this.matching = matching;
        this.orders = orders;
        this.ledger = ledger;
        this.positions = positions;
        this.funds = funds;
        this.settlements = settlements;
        this.events = events;
        this.rules = rules;
    }

    /** Whether the position's margin and its profit at the mark price are down to the maintenance margin. */
    static boolean isLiquidatable(DerivativeAccount account) {
        DerivativeMarket market = account.market();
        DerivativePosition position = account.fundedPosition();
        FixedPoint notional = market.notional(new FixedPoint(), market.mark(), position.quantity());
        FixedPoint maintenance =
                new FixedPoint().set(notional).times(market.ratios().maintenance());
        return !maintenance.isBelow(position.profitFrom(notional).add(position.margin()));
    }

    /** Matches the position's closing order at up to its bankruptcy price, or the mark price if that is already past it. */
    LiquidationAttempt attempt(DerivativeAccount account, LiquidationAttempt.@Nullable Offer offer) {
        return new LiquidationAttempt(
                orderHandler.draftLiquidation(account, worstPrice(account)), offer, orders, matching);
    }

    /** Carries out an attempt that has filled something, or halts the market if nobody can pay for it. */
    void finish(LiquidationAttempt attempt, DerivativeAccount account, Account liquidator, long rewardShare) {
        DerivativeMarket market = account.market();
        LiquidationWaterfall waterfall =
                waterfall(account, attempt.plan.liquidationPayout(), attempt.filled == account.position.quantity());
        if (!attempt.plan.isSolvent(market, waterfall.paidByMarket()) || !waterfall.isCovered()) {
            attempt.abandon();
            settlements.halt(market);
            return;
        }
        attempt.carryOut();
        waterfall.carryOut(ledger, funds, positions, liquidator, rewardShare);
        market.collectRemainder(ledger);
        report(attempt, account, liquidator);
    }

    /** Whether the position could be closed if somebody took at the mark price what the book does not. */
    boolean couldBeCovered(DerivativeAccount account) {
        DerivativeMarket market = account.market();
        LiquidationAttempt attempt =
                new LiquidationAttempt(orderHandler.draftLiquidation(account, market.mark()), null, orders, matching);
        DerivativePosition rest = attempt.filled == 0 ? account.fundedPosition() : account.projected;
        FixedPoint notional = market.notional(new FixedPoint(), market.mark(), rest.quantity());
        long locked = notional.ceil();
        long payout = attempt.plan.liquidationPayout()
                + rest.profitFrom(notional).add(rest.margin()).floor();
        LiquidationWaterfall waterfall = waterfall(account, payout, true);
        boolean covered = attempt.plan.isSolvent(market, waterfall.paidByMarket() - locked) && waterfall.isCovered();
        attempt.abandon();
        return covered;
    }

    private LiquidationWaterfall waterfall(DerivativeAccount account, long payout, boolean closed) {
        return new LiquidationWaterfall(account, payout, closed, !rules.has(RuleChange.NO_FILL_OVERDRAWS));
    }

    private static long worstPrice(DerivativeAccount account) {
        DerivativeMarket market = account.market();
        DerivativePosition position = account.fundedPosition();
        FixedPoint atBankruptcy =
                position.cost(new FixedPoint()).add(position.isLong() ? -position.margin() : position.margin());
        FixedPoint price = market.priceOf(new FixedPoint(), atBankruptcy, position.quantity());
        return position.isLong()
                ? Math.max(1, Math.min(market.mark(), price.ceil()))
                : Math.max(market.mark(), price.floor());
    }

    private void report(LiquidationAttempt attempt, DerivativeAccount account, Account liquidator) {
        ListedMarket market = account.market();
        PositionLiquidatedEncoder event = events.start(new PositionLiquidatedEncoder(), account.ownerId);
        account.subaccount.putInto(
                event.market(market.id).liquidator(liquidator.id).subaccount());
        Decimals.put(event.price(), attempt.plan.liquidationPrice(), market.priceDecimals());
        Decimals.put(event.quantity(), attempt.filled, market.quantityDecimals());
        Decimals.put(event.payout(), attempt.plan.liquidationPayout(), market.quote.decimals);
    }
}
