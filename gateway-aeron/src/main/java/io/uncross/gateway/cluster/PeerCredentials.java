package io.uncross.gateway.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aeron.security.CredentialsSupplier;
import io.uncross.journal.Sha256;
import io.uncross.protocol.session.VerifyingKey;
import java.util.Locale;

/**
 * The two passwords that members show each other. The first is all that a member of the release with schema 0 knows. It
 * differs between members while one has moved or has another operator's key, and then a challenge asks for the second,
 * which depends only on the list as it is written.
 */
final class PeerCredentials implements CredentialsSupplier {
    private final MemberAddresses members;
    private final VerifyingKey operatorKey;

    PeerCredentials(MemberAddresses members, VerifyingKey operatorKey) {
        this.members = members;
        this.operatorKey = operatorKey;
    }

    @Override
    public byte[] encodedCredentials() {
        return hash(members.resolvedForAeron() + operatorKey);
    }

    @Override
    public byte[] onChallenge(byte[] challenge) {
        return hash("members " + members.names().toString().toLowerCase(Locale.ROOT));
    }

    private static byte[] hash(String text) {
        return Sha256.create().digest(text.getBytes(UTF_8));
    }
}
