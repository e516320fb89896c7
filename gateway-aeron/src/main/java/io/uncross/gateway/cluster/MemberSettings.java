package io.uncross.gateway.cluster;

import io.aeron.security.CredentialsSupplier;
import io.uncross.engine.pipeline.Durability;
import io.uncross.protocol.session.VerifyingKey;
import java.time.Duration;
import java.util.function.Supplier;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * How a member runs.
 *
 * @param operatorKey which this member registers when it leads, unless the exchange has or had it
 * @param blockInterval while this member leads; null leaves blocks to the operator
 * @param durability whether this member counts towards a majority only once its disk has a command
 * @param idle makes what each thread does when it has no work
 */
public record MemberSettings(
        MemberAddresses members,
        VerifyingKey operatorKey,
        @Nullable Duration blockInterval,
        Durability durability,
        Supplier<IdleStrategy> idle) {

    /** What members show each other. Whoever knows the list can work it out. */
    public CredentialsSupplier password() {
        return new PeerCredentials(members, operatorKey);
    }
}
