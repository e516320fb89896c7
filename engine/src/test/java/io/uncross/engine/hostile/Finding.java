package io.uncross.engine.hostile;

import java.util.Locale;

/** A broken invariant. The line counts the commands from 1, and the rules are those in force when the command came. */
record Finding(Kind kind, String op, int line, int rulesVersion, String detail) {
    enum Kind {
        MONEY_NOT_CONSERVED(1),
        SUBACCOUNT_BELOW_ZERO(2),
        AVAILABLE_OUT_OF_RANGE(2),
        POOL_BELOW_ZERO(2),
        WALLET_OR_FUND_BELOW_ZERO(2),
        MARKET_SHORT_BEYOND_FUND(2),
        MARKET_SHORT_ON_OTHER_DENOM(2),
        FUND_OF_ANOTHER_CONTRACT(3),
        FUND_PAID_A_STRANGER(3),
        FUND_PAID_BEYOND_LOSSES(3),
        PRICE_REFUSED(4),
        MARK_NOT_MOVED(4),
        UNDERWRITING_REFUSED(4),
        TRADING_REFUSED(4),
        OTHER_MARKET_CHANGED(4),
        NOT_DONE(5),
        UPDATE_LOST(5),
        REFUSAL_CHANGED_STATE(5),
        NOT_CAPPED(6),
        RESTORE_DIFFERS(7),
        // The invariants of order handling, by their own numbers.
        CONTROL_ACTED_UNASKED(1),
        BOOK_OR_HOLD_UNSOUND(2),
        TIME_IN_FORCE_BROKEN(3),
        SELF_TRADE(5),
        DEADLINE_MISSED(6),
        MODE_IGNORED(7),
        CAP_PASSED(9),

        // Those of cross margin and automatic liquidation.
        PAID_OUT_BEYOND_SUPPLY(0),
        MARKET_BALANCE_OFF(0),
        CROSS_ORDER_HOLDS(0),
        POOL_OVERSPENT(0),
        POOL_BANKRUPTED(0),
        DEBT_NOT_SECURED(0),
        WORTH_NOT_EXPLAINED(0),
        AUDIT_FAILED(0),
        WRONG_POSITION_CLOSED(0),
        TOO_MANY_LOOKS(0),
        FEE_TOO_HIGH(0),
        DELEVERAGED_BEFORE_THE_FUND(0),

        /** An exception, which is also how the engine's own checks fail. */
        ENGINE_FAILED(0);

        final int invariant;

        Kind(int invariant) {
            this.invariant = invariant;
        }
    }

    /** What findings that are likely to have one cause share. It can name a file. */
    String signature() {
        return "rules-" + rulesVersion + "-" + kind.name().toLowerCase(Locale.ROOT) + "-" + op;
    }

    @Override
    public String toString() {
        return kind + (kind.invariant == 0 ? "" : " (invariant " + kind.invariant + ")") + " at command " + line + ", "
                + op + ": " + detail;
    }
}
