package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.math.FixedPoint;
import io.uncross.protocol.sbe.Side;

/** The closing of part of a position at a given price, with no order and no fee. It is worked out before anything changes. */
public final class ForcedClose {
    public final DerivativeAccount account;
    public final Side side;
    public final long quantity;

    /** What goes from the market to the balance. Only a pool's can be negative. */
    public final long payout;

    private final DerivativePosition rest;

    /** The position gets {@code addedMargin} first. An isolated one is then not past its bankruptcy price at this price. */
    public ForcedClose(DerivativeAccount account, long addedMargin, long quantity, long price) {
        this.account = account;
        this.quantity = quantity;
        rest = account.fundedPosition();
        side = rest.isLong ? Side.SELL : Side.BUY;
        rest.addMargin(addedMargin);
        Netting.Result netted = new Netting.Result();
        FixedPoint notional = account.market().notional(new FixedPoint(), price, quantity);
        new Netting().net(rest, side == Side.BUY, quantity, notional, 0, netted);
        // Rounding alone can make an isolated payout negative, and then what is left of the position bears it.
        payout = account.member != null ? netted.payout : Math.max(0, netted.payout);
        if (rest.isOpen()) {
            rest.addMargin(netted.payout - payout);
        }
    }

    public void apply(Ledger ledger, PositionKeeper positions) {
        ledger.credit(account.market().balance, -payout);
        ledger.credit(account.quote, payout);
        positions.set(account, rest);
    }
}
