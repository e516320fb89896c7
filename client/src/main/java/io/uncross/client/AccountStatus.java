package io.uncross.client;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The account has been suspended or resumed, or its dead man's switch has been set, removed or has fired.
 *
 * @param cancelAt when the switch will cancel its orders, or null
 */
public record AccountStatus(boolean suspended, @Nullable Instant cancelAt) implements AccountEvent {}
