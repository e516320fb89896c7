package io.uncross.protocol.session;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.uncross.protocol.sbe.ChallengeEncoder;
import io.uncross.protocol.sbe.LogonEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import java.security.GeneralSecurityException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * The key exchange of schema 0, in which the logon itself carries the client's exchange key. It authenticates the
 * client's batches, but hides nothing and does not show who the node is.
 */
public final class UnencryptedKeyExchange {
    private static final String HMAC = "HmacSHA256";
    private static final byte[] CONTEXT = "Uncross logon 1".getBytes(US_ASCII);
    private static final byte CLIENT_TO_NODE = 1;
    private static final byte NODE_TO_CLIENT = 2;

    private static final int BODY = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int CLIENT_KEY = BODY + LogonEncoder.exchangeKeyEncodingOffset();
    private static final int NODE_KEY = BODY + ChallengeEncoder.exchangeKeyEncodingOffset();

    private UnencryptedKeyExchange() {}

    /**
     * The client's step: puts its exchange key into a logon whose other fields are set.
     *
     * @throws GeneralSecurityException if the node's exchange key is of small order
     */
    public static Handshake answer(ExchangeKeyPair own, byte[] challenge, byte[] logon)
            throws GeneralSecurityException {
        own.putPublicKey(logon, CLIENT_KEY);
        return derive(own.agree(challenge, NODE_KEY), challenge, logon, CLIENT_TO_NODE, NODE_TO_CLIENT);
    }

    /**
     * The node's step. It works whatever the signature, so that even a refusal is authenticated.
     *
     * @throws GeneralSecurityException if the client's exchange key is of small order
     */
    public static Handshake accept(ExchangeKeyPair own, byte[] logon) throws GeneralSecurityException {
        return derive(own.agree(logon, CLIENT_KEY), own.challenge(), logon, NODE_TO_CLIENT, CLIENT_TO_NODE);
    }

    private static Handshake derive(byte[] secret, byte[] challenge, byte[] logon, byte outgoing, byte incoming)
            throws GeneralSecurityException {
        byte[] context = Handshake.join(CONTEXT, challenge);
        byte[] transcript = Handshake.signedBytes(context, logon);
        Mac keys = Mac.getInstance(HMAC);
        keys.init(new SecretKeySpec(secret, HMAC));
        return new Handshake(
                context,
                new BatchSealers(authenticator(keys, transcript, outgoing), authenticator(keys, transcript, incoming)));
    }

    private static MessageAuthenticator authenticator(Mac keys, byte[] transcript, byte direction)
            throws GeneralSecurityException {
        keys.update(transcript);
        keys.update(direction);
        return new MessageAuthenticator(keys.doFinal());
    }
}
