package io.uncross.engine.hostile;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;

/**
 * One command and all that came of it.
 *
 * @param command the command; for an approval that was accepted, the proposal that it ran, with no sender
 */
record Step(Command command, JsonNode answer, Effects effects, ExchangeState before, ExchangeState after) {
    boolean accepted() {
        return answer.path("ok").asBoolean();
    }

    boolean accepted(String op) {
        return accepted() && command.is(op);
    }

    /** The empty text if the command was accepted. */
    String error() {
        return answer.path("error").asText();
    }

    String refusal() {
        return error() + ": " + answer.path("message").asText();
    }

    BigDecimal change(Place place, String owner, String denom) {
        return after.money(place, owner, denom)
                .total()
                .subtract(before.money(place, owner, denom).total());
    }
}
