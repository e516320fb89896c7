package io.uncross.client;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A perpetual's next funding. Longs pay a positive rate. The rate is null if the node is of the first release. */
public record FundingSchedule(
        String market, Instant nextFunding, @Nullable BigDecimal expectedRate) {}
