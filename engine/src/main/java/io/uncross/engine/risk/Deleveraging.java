package io.uncross.engine.risk;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.derivatives.ForcedClose;
import io.uncross.engine.derivatives.PositionKeeper;
import io.uncross.engine.derivatives.PositionValuation;
import io.uncross.engine.derivatives.RoundOutcome;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.market.OrderEvents;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.PositionDeleveragedEncoder;
import io.uncross.protocol.sbe.PostingReason;

/** Closes a bankrupt position against the most profitable ones of the other side, so that its market can stay open. */
public final class Deleveraging {
    private final PositionValuation valuation;
    private final LiquidationCancels cancels;
    private final DerivativeMatching matching;
    private final Ledger ledger;
    private final PositionKeeper positions;
    private final InsuranceFunds funds;
    private final OrderEvents orderEvents;
    private final EventEncoder events;

    public Deleveraging(
            PositionValuation valuation,
            LiquidationCancels cancels,
            DerivativeMatching matching,
            Ledger ledger,
            PositionKeeper positions,
            InsuranceFunds funds,
            OrderEvents orderEvents,
            EventEncoder events) {
        this.valuation = valuation;
        this.cancels = cancels;
        this.matching = matching;
        this.ledger = ledger;
        this.positions = positions;
        this.funds = funds;
        this.orderEvents = orderEvents;
        this.events = events;
    }

    /** Deleverages a position that has a loss beyond its cover, if it has and its market allows that. */
    RoundOutcome runIfBeyondCover(DerivativeAccount account) {
        return account.market().riskSettings().autoDeleverage()
                        && account.position.isOpen()
                        && valuation.worth(account).floor() < -DeleveragingPlan.cover(account)
                ? run(account)
                : RoundOutcome.SETTLED;
    }

    /** Whether {@link #run} would close the position. */
    boolean isPossible(DerivativeAccount bankrupt) {
        return bankrupt.market().riskSettings().autoDeleverage()
                && new DeleveragingPlan(bankrupt, valuation).outcome() == RoundOutcome.SETTLED;
    }

    /** In a market without {@code auto_deleverage} the loss stays uncovered. */
    RoundOutcome run(DerivativeAccount bankrupt) {
        if (!bankrupt.market().riskSettings().autoDeleverage()) {
            return RoundOutcome.UNCOVERED;
        }
        DeleveragingPlan plan = new DeleveragingPlan(bankrupt, valuation);
        RoundOutcome outcome = plan.outcome();
        if (outcome == RoundOutcome.SETTLED) {
            carryOut(plan, bankrupt);
        }
        return outcome;
    }

    private void carryOut(DeleveragingPlan plan, DerivativeAccount bankrupt) {
        DerivativeMarket market = bankrupt.market();
        cancels.cancelOrdersOf(bankrupt);
        ledger.move(PostingReason.LOST_FUNDS, bankrupt.quote, market.balance, plan.fromTrader);
        InsuranceFund fund = market.fund();
        if (fund != null) {
            funds.draw(fund, plan.fromFund, bankrupt.pool() == null ? market.balance : bankrupt.quote);
        }
        for (ForcedClose close : plan.closes) {
            close.apply(ledger, positions);
            report(close, plan.price, close.account == bankrupt);
        }
        plan.closes.forEach(close -> matching.sweep(close.account));
        market.collectRemainder(ledger);
    }

    private void report(ForcedClose close, long price, boolean isBankrupt) {
        DerivativeAccount account = close.account;
        DerivativeMarket market = account.market();
        orderEvents.deleveraged(account, close.side, close.quantity, price, close.payout);
        PositionDeleveragedEncoder event = events.start(new PositionDeleveragedEncoder(), account.ownerId)
                .market(market.id)
                .bankrupt(EventEncoder.bool(isBankrupt));
        account.subaccount.putInto(event.subaccount());
        Decimals.put(event.price(), price, market.priceDecimals());
        Decimals.put(event.quantity(), close.quantity, market.quantityDecimals());
        Decimals.put(event.payout(), close.payout, market.quote.decimals);
    }
}
