package io.uncross.protocol.session;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.uncross.protocol.sbe.ChallengeEncoder;
import io.uncross.protocol.sbe.LogonEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * One end's part in a logon. Each end makes an X25519 key for this connection alone. The client signs both, with the
 * rest of its logon, so the keys of the authenticators are known only to the node and to the holder of the signing key.
 *
 * <p>Each step takes about a millisecond, so a node keeps them off its trading thread.
 */
public final class Handshake {
    /** The authenticators of one end. */
    public record Authenticators(MessageAuthenticator outgoing, MessageAuthenticator incoming) {}

    private static final String CURVE = "X25519";
    private static final String HMAC = "HmacSHA256";
    private static final byte[] CONTEXT = "Uncross logon 1".getBytes(US_ASCII);
    private static final byte CLIENT_TO_NODE = 1;
    private static final byte NODE_TO_CLIENT = 2;

    /** What X.509 puts before the bytes of an X25519 key (RFC 8410). */
    private static final byte[] X509_PREFIX = HexFormat.of().parseHex("302a300506032b656e032100");

    private static final int BODY = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int KEY_LENGTH = LogonEncoder.exchangeKeyLength();
    private static final int SIGNATURE = BODY + LogonEncoder.signatureEncodingOffset();
    private static final int SIGNED = SIGNATURE + LogonEncoder.signatureLength();
    private static final int CLIENT_KEY = BODY + LogonEncoder.exchangeKeyEncodingOffset();
    private static final int NODE_KEY = BODY + ChallengeEncoder.exchangeKeyEncodingOffset();

    private final KeyPair pair;
    private final byte[] exchangeKey;

    public Handshake() {
        try {
            pair = KeyPairGenerator.getInstance(CURVE).generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks " + CURVE, e);
        }
        byte[] der = pair.getPublic().getEncoded();
        exchangeKey = Arrays.copyOfRange(der, der.length - KEY_LENGTH, der.length);
    }

    /** The node's first message. */
    public byte[] challenge() {
        byte[] challenge = new byte[BODY + ChallengeEncoder.BLOCK_LENGTH];
        new ChallengeEncoder().wrapAndApplyHeader(new UnsafeBuffer(challenge), 0, new MessageHeaderEncoder());
        System.arraycopy(exchangeKey, 0, challenge, NODE_KEY, KEY_LENGTH);
        return challenge;
    }

    /**
     * The client's step: puts its exchange key into a logon whose other fields are set.
     *
     * @throws GeneralSecurityException if the node's key is of small order
     */
    public Authenticators answer(byte[] challenge, byte[] logon) throws GeneralSecurityException {
        System.arraycopy(exchangeKey, 0, logon, CLIENT_KEY, KEY_LENGTH);
        Mac keys = agree(challenge, NODE_KEY);
        byte[] transcript = transcript(challenge, logon);
        return new Authenticators(
                authenticator(keys, transcript, CLIENT_TO_NODE), authenticator(keys, transcript, NODE_TO_CLIENT));
    }

    /** Puts the signature into a logon that {@link #answer} has completed. */
    public static void sign(byte[] challenge, byte[] logon, SigningKey key) throws GeneralSecurityException {
        byte[] signature = key.sign(transcript(challenge, logon));
        System.arraycopy(signature, 0, logon, SIGNATURE, signature.length);
    }

    /**
     * The node's step. It works whatever the signature, so that even a refusal is authenticated.
     *
     * @throws GeneralSecurityException if the client's key is of small order
     */
    public Authenticators accept(byte[] logon) throws GeneralSecurityException {
        Mac keys = agree(logon, CLIENT_KEY);
        byte[] transcript = transcript(challenge(), logon);
        return new Authenticators(
                authenticator(keys, transcript, NODE_TO_CLIENT), authenticator(keys, transcript, CLIENT_TO_NODE));
    }

    /** Whether the holder of this key signed this logon, in answer to this node's challenge. */
    public boolean proves(byte[] logon, VerifyingKey key) {
        return key.verifies(transcript(challenge(), logon), Arrays.copyOfRange(logon, SIGNATURE, SIGNED));
    }

    private static byte[] transcript(byte[] challenge, byte[] logon) {
        return ByteBuffer.allocate(CONTEXT.length + challenge.length + logon.length - SIGNED)
                .put(CONTEXT)
                .put(challenge)
                .put(logon, SIGNED, logon.length - SIGNED)
                .array();
    }

    /** An HMAC whose key is the secret shared with the exchange key in a message. */
    private Mac agree(byte[] message, int keyOffset) throws GeneralSecurityException {
        byte[] der = Arrays.copyOf(X509_PREFIX, X509_PREFIX.length + KEY_LENGTH);
        System.arraycopy(message, keyOffset, der, X509_PREFIX.length, KEY_LENGTH);
        KeyAgreement agreement = KeyAgreement.getInstance(CURVE);
        agreement.init(pair.getPrivate());
        agreement.doPhase(KeyFactory.getInstance(CURVE).generatePublic(new X509EncodedKeySpec(der)), true);
        Mac mac = Mac.getInstance(HMAC);
        mac.init(new SecretKeySpec(agreement.generateSecret(), HMAC));
        return mac;
    }

    private static MessageAuthenticator authenticator(Mac keys, byte[] transcript, byte direction)
            throws GeneralSecurityException {
        keys.update(transcript);
        keys.update(direction);
        return new MessageAuthenticator(keys.doFinal());
    }
}
