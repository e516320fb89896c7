package io.uncross.engine.risk;

import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Order;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeSeat;
import io.uncross.engine.derivatives.Position;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.Parameter;
import io.uncross.protocol.sbe.PostingReason;

/** Who gets the payout of a liquidated position, or who makes it good. It is worked out before anything changes. */
final class Recovery {
    private final DerivativeSeat seat;
    private final boolean closed;

    /** What the trader is overdrawn by, which the position takes over. */
    private final long debt;

    private final long payout;
    private final long fromTrader;
    private final long fromFund;

    Recovery(DerivativeSeat seat, long positionPayout, boolean closed) {
        this.seat = seat;
        this.closed = closed;
        long available = seat.quote.available();
        for (Order own = seat.firstOrder(); own != null; own = own.nextOwn()) {
            available += own.hold;
        }
        debt = Math.max(0, -available);
        payout = positionPayout - debt;
        long loss = closed ? Math.max(0, -payout) : 0;
        fromTrader = Math.min(loss, Math.max(0, available));
        fromFund = loss - fromTrader;
    }

    /** What leaves the market's balance, as the solvency test counts it: the position's own loss is left out. */
    long paidByMarket() {
        return closed ? Math.max(0, payout + debt) : Math.max(0, payout) + debt;
    }

    boolean isCovered() {
        return fromFund <= seat.contract().fundBalance();
    }

    /** Moves the money, once the seat's orders are cancelled and the fills applied. */
    void carryOut(Core core, InsuranceFunds funds, Account liquidator) {
        DerivativeMarket market = seat.contract();
        InsuranceFund fund = requireNonNull(market.fund);
        core.ledger.move(PostingReason.DEBT_RELIEF, market.balance, seat.quote, debt);
        if (payout > 0) {
            long share = core.parameters.get(Parameter.LIQUIDATOR_REWARD_SHARE_RATE);
            long toFund = new Exact().set(payout).times(Rates.ONE - share).floor();
            core.ledger.move(PostingReason.LIQUIDATION_SURPLUS, market.balance, fund.balance, toFund);
            core.ledger.move(
                    PostingReason.LIQUIDATION_REWARD,
                    market.balance,
                    liquidator.defaultSubaccount.balances.of(market.quote),
                    payout - toFund);
            funds.publish(fund);
        } else if (closed) {
            core.ledger.move(PostingReason.LOST_FUNDS, seat.quote, market.balance, fromTrader);
            funds.draw(fund, fromFund);
        } else {
            Position rest = new Position().copy(seat.position);
            rest.addMargin(payout);
            market.setPosition(seat, rest);
        }
    }
}
