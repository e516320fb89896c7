package io.uncross.client;

import io.uncross.protocol.sbe.ErrorCode;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What became of each item of an {@link OrderBatch}, in the order in which they were added. Each succeeds or fails by itself. */
public record BatchResult(List<Outcome> outcomes) {
    /**
     * One item's result.
     *
     * @param error {@link ErrorCode#NONE} if it succeeded
     * @param message why it failed, or else empty
     * @param order the order that it placed, if any
     */
    public record Outcome(
            ErrorCode error, String message, @Nullable LiveOrder order) {}

    public List<LiveOrder> placed() {
        return outcomes.stream().map(Outcome::order).filter(Objects::nonNull).toList();
    }

    public List<Outcome> failures() {
        return outcomes.stream()
                .filter(outcome -> outcome.error != ErrorCode.NONE)
                .toList();
    }
}
