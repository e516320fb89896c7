package io.uncross.gateway.cluster;

import io.aeron.security.CredentialsSupplier;
import java.security.SecureRandom;

/** Credentials that are shown at once, with no challenge. */
final class Password implements CredentialsSupplier {
    private static final int RANDOM_LENGTH = 32;

    private final byte[] bytes;

    Password(byte[] bytes) {
        this.bytes = bytes;
    }

    static Password random() {
        byte[] bytes = new byte[RANDOM_LENGTH];
        new SecureRandom().nextBytes(bytes);
        return new Password(bytes);
    }

    @Override
    public byte[] encodedCredentials() {
        return bytes.clone();
    }

    @Override
    public byte[] onChallenge(byte[] challenge) {
        return encodedCredentials();
    }
}
