package io.uncross.protocol.session;

import io.uncross.protocol.sbe.ChallengeEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import java.security.InvalidKeyException;
import java.security.SecureRandom;
import org.agrona.concurrent.UnsafeBuffer;
import org.bouncycastle.math.ec.rfc7748.X25519;

/** An X25519 key that one end makes for one connection. */
public final class ExchangeKeyPair {
    private static final SecureRandom RANDOM = new SecureRandom();

    private final byte[] privateKey;
    private final byte[] publicKey = new byte[X25519.POINT_SIZE];

    ExchangeKeyPair(byte[] privateKey) {
        this.privateKey = privateKey;
        X25519.generatePublicKey(privateKey, 0, publicKey, 0);
    }

    public static ExchangeKeyPair generate() {
        byte[] privateKey = new byte[X25519.SCALAR_SIZE];
        X25519.generatePrivateKey(RANDOM, privateKey);
        return new ExchangeKeyPair(privateKey);
    }

    /** A node's first message, which is the same whether or not the session will be encrypted. */
    public byte[] challenge() {
        byte[] challenge = new byte[MessageHeaderEncoder.ENCODED_LENGTH + ChallengeEncoder.BLOCK_LENGTH];
        new ChallengeEncoder().wrapAndApplyHeader(new UnsafeBuffer(challenge), 0, new MessageHeaderEncoder());
        putPublicKey(challenge, MessageHeaderEncoder.ENCODED_LENGTH + ChallengeEncoder.exchangeKeyEncodingOffset());
        return challenge;
    }

    void putPublicKey(byte[] message, int offset) {
        System.arraycopy(publicKey, 0, message, offset, publicKey.length);
    }

    /** The secret that is shared with the exchange key in a message. */
    byte[] agree(byte[] message, int keyOffset) throws InvalidKeyException {
        byte[] secret = new byte[X25519.POINT_SIZE];
        if (!X25519.calculateAgreement(privateKey, 0, message, keyOffset, secret, 0)) {
            throw new InvalidKeyException("the exchange key is of small order, so anybody would know the secret");
        }
        return secret;
    }
}
