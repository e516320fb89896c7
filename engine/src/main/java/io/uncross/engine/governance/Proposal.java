package io.uncross.engine.governance;

import org.jspecify.annotations.Nullable;

/**
 * A proposal that has passed every check, and what it will do. A launch also has the id of its market, which it
 * reserves while it is pending.
 */
record Proposal(Runnable effect, @Nullable String marketHash) {
    Proposal(Runnable effect) {
        this(effect, null);
    }
}
