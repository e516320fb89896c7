package io.uncross.replay;

import java.math.BigDecimal;

/** A signed change of one balance. A text that does not apply is empty. */
public record Movement(
        BalanceKey key,
        BigDecimal amount,
        String reason,
        String market,
        String cid,
        String counterpart,
        String reference) {
    /** With no text but its reason. */
    public Movement(BalanceKey key, BigDecimal amount, String reason) {
        this(key, amount, reason, "", "", "", "");
    }
}
