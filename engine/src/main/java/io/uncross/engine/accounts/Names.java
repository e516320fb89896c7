package io.uncross.engine.accounts;

import static io.uncross.engine.events.RefusedException.require;

import io.uncross.protocol.sbe.ErrorCode;
import java.nio.charset.StandardCharsets;

/** The rule for the length of a ticker, a denom or an oracle's symbol. */
public final class Names {
    private Names() {}

    public static void requireLength(String name, int mostBytes, ErrorCode error, String field) {
        int bytes = name.getBytes(StandardCharsets.UTF_8).length;
        require(bytes >= 1 && bytes <= mostBytes, error, field, "must have 1 to " + mostBytes + " bytes");
    }
}
