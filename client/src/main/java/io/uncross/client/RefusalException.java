package io.uncross.client;

import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.ErrorCode;
import java.util.Locale;

/** The exchange refused a request, and nothing changed. The message names the field, the value and the rule. */
public final class RefusalException extends UncrossException {
    private static final long serialVersionUID = 1L;

    private final ErrorCode error;

    RefusalException(ErrorCode error, String message) {
        super(FAILED, error.name().toLowerCase(Locale.ROOT) + ": " + message, null);
        this.error = error;
    }

    static RefusalException unknownMarket(String ticker) {
        return new RefusalException(ErrorCode.UNKNOWN_MARKET, "no market has the ticker " + ticker);
    }

    public ErrorCode error() {
        return error;
    }
}
