package io.uncross.replay;

import org.jspecify.annotations.Nullable;

/**
 * Harm that was done under rules 1, which allowed it.
 *
 * @param sequence of the command that did it
 * @param account whose balance it is, or null
 * @param market the ticker of the market or of the fund, or null
 */
public record AuditWarning(
        WarningKind kind,
        long sequence,
        @Nullable String account,
        @Nullable String market,
        String message) {
    public enum WarningKind {
        /** A balance went below 0, or a market went below 0 by more than its fund has. */
        OVERDRAFT,

        /** A market was launched on an insurance fund of another denom. */
        FUND_IN_ANOTHER_DENOM
    }
}
