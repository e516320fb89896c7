package io.uncross.gateway.cluster;

import io.aeron.security.CredentialsSupplier;
import java.security.SecureRandom;

/** Credentials that are shown at once, with no challenge. */
final class PasswordCredentials implements CredentialsSupplier {
    private static final int RANDOM_LENGTH = 32;

    private final byte[] bytes;

    PasswordCredentials(byte[] bytes) {
        this.bytes = bytes;
    }

    static PasswordCredentials random() {
        byte[] bytes = new byte[RANDOM_LENGTH];
        new SecureRandom().nextBytes(bytes);
        return new PasswordCredentials(bytes);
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
