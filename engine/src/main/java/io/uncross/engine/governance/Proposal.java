package io.uncross.engine.governance;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A proposal that has passed every check, and what it will do. A launch also has the id of its market, which it
 * reserves while it is pending. A check that takes long waits until the proposal is to run, since any trader can submit one.
 */
record Proposal(Runnable effect, @Nullable String marketHash, BooleanSupplier lastCheck) {
    Proposal(Runnable effect, @Nullable String marketHash) {
        this(effect, marketHash, () -> true);
    }

    Proposal(Runnable effect) {
        this(effect, null);
    }
}
