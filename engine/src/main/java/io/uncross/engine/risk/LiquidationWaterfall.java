package io.uncross.engine.risk;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.PositionKeeper;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.protocol.sbe.PostingReason;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Who gets the payout of a liquidated position, or who makes it good. It is worked out before anything changes. */
final class LiquidationWaterfall {
    private final DerivativeAccount account;
    private final boolean closed;

    /** What the trader is overdrawn by, which under version 1 of the rules the position takes over. */
    private final long debt;

    private final long payout;
    private final long fromTrader;
    private final long fromFund;

    LiquidationWaterfall(DerivativeAccount account, long positionPayout, boolean closed, boolean takesOverDebt) {
        this.account = account;
        this.closed = closed;
        long available = availableWithoutOrders(account);
        debt = takesOverDebt ? Math.max(0, -available) : 0;
        payout = positionPayout - debt;
        long loss = closed ? Math.max(0, -payout) : 0;
        fromTrader = Math.min(loss, Math.max(0, available));
        fromFund = loss - fromTrader;
    }

    /** What the subaccount will have available once its orders in the market are cancelled. */
    static long availableWithoutOrders(DerivativeAccount account) {
        long available = account.quote.available();
        for (WorkingOrder own = account.firstOrder(); own != null; own = own.nextOfAccount()) {
            available += own.hold();
        }
        return available;
    }

    /** What leaves the market's balance, as the solvency test counts it: the position's own loss is left out. */
    long paidByMarket() {
        return closed ? Math.max(0, payout + debt) : Math.max(0, payout) + debt;
    }

    boolean isCovered() {
        return fromFund <= account.market().fundBalance();
    }

    /** Moves the money, once the account's orders are cancelled and the fills applied. Only a surplus needs a liquidator. */
    void carryOut(
            Ledger ledger,
            InsuranceFunds funds,
            PositionKeeper positions,
            @Nullable Account liquidator,
            long rewardShare) {
        DerivativeMarket market = account.market();
        InsuranceFund fund = market.fund();
        ledger.move(PostingReason.DEBT_RELIEF, market.balance, account.quote, debt);
        if (payout > 0) {

            long toFund =
                    new FixedPoint().set(payout).times(Rates.ONE - rewardShare).floor();
            ledger.move(
                    PostingReason.LIQUIDATION_SURPLUS,
                    market.balance,
                    fund == null ? market.quote.feePool : fund.balance,
                    toFund);
            ledger.move(
                    PostingReason.LIQUIDATION_REWARD,
                    market.balance,
                    Objects.requireNonNull(liquidator)
                            .defaultSubaccount
                            .balances
                            .of(market.quote),
                    payout - toFund);
            if (fund != null) {
                funds.publish(fund);
            }
        } else if (closed) {
            ledger.move(PostingReason.LOST_FUNDS, account.quote, market.balance, fromTrader);
            if (fund != null) {
                funds.draw(fund, fromFund);
            }
        } else {
            positions.addMargin(account, payout);
        }
    }
}
