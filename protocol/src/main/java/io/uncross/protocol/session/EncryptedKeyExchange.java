package io.uncross.protocol.session;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.uncross.protocol.sbe.ChallengeEncoder;
import io.uncross.protocol.sbe.ClientHelloEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.NodeHelloEncoder;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SignatureException;
import java.util.Arrays;
import org.agrona.concurrent.UnsafeBuffer;
import org.bouncycastle.crypto.digests.SHA256Digest;

/**
 * The key exchange of an encrypted session: {@code Challenge}, {@code ClientHello}, {@code NodeHello}. The node signs
 * every byte of them with its own key, and the session's keys and the client's signature depend on every byte too. So a
 * client knows the node before it says who it is.
 */
public final class EncryptedKeyExchange {
    private static final int BODY = MessageHeaderEncoder.ENCODED_LENGTH;

    public static final int CLIENT_HELLO_LENGTH = BODY + ClientHelloEncoder.BLOCK_LENGTH;
    public static final int NODE_HELLO_LENGTH = BODY + NodeHelloEncoder.BLOCK_LENGTH;

    private static final byte[] NODE_CONTEXT = "Uncross node 2".getBytes(US_ASCII);
    private static final byte[] LOGON_CONTEXT = "Uncross logon 2".getBytes(US_ASCII);
    private static final byte[] TO_NODE = "Uncross to node".getBytes(US_ASCII);
    private static final byte[] TO_CLIENT = "Uncross to client".getBytes(US_ASCII);

    private static final int CHALLENGE_KEY = BODY + ChallengeEncoder.exchangeKeyEncodingOffset();
    private static final int HELLO_KEY = BODY + ClientHelloEncoder.exchangeKeyEncodingOffset();
    private static final int NODE_KEY = BODY + NodeHelloEncoder.nodeKeyEncodingOffset();
    private static final int SIGNATURE = BODY + NodeHelloEncoder.signatureEncodingOffset();

    /** What the node sends, and its state from then on. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Acceptance(byte[] nodeHello, Handshake handshake) {}

    private EncryptedKeyExchange() {}

    /** The client's answer to any challenge. */
    public static byte[] clientHello(ExchangeKeyPair own) {
        byte[] hello = new byte[CLIENT_HELLO_LENGTH];
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        new ClientHelloEncoder().wrapAndApplyHeader(new UnsafeBuffer(hello), 0, header);
        own.putPublicKey(hello, HELLO_KEY);
        return hello;
    }

    /**
     * The node's step.
     *
     * @throws GeneralSecurityException if the client's exchange key is of small order
     */
    public static Acceptance accept(ExchangeKeyPair own, byte[] clientHello, SigningKey nodeKey)
            throws GeneralSecurityException {
        byte[] secret = own.agree(clientHello, HELLO_KEY);
        byte[] challenge = own.challenge();
        byte[] nodeHello = new byte[NODE_HELLO_LENGTH];
        UnsafeBuffer buffer = new UnsafeBuffer(nodeHello);
        new NodeHelloEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        nodeKey.publicKey().putTo(buffer, NODE_KEY);
        buffer.putBytes(SIGNATURE, nodeKey.sign(signedByNode(challenge, clientHello, nodeHello)));
        return new Acceptance(nodeHello, derive(secret, hash(challenge, clientHello, nodeHello), TO_CLIENT, TO_NODE));
    }

    /** The key that a node claims, which {@link #finish} checks. Whether it is the right node's is for the caller to say. */
    public static VerifyingKey nodeKey(byte[] nodeHello) {
        return VerifyingKey.at(new UnsafeBuffer(nodeHello), NODE_KEY);
    }

    /**
     * The client's step.
     *
     * @throws GeneralSecurityException if the node did not sign these very messages, or its exchange key is of small order
     */
    public static Handshake finish(ExchangeKeyPair own, byte[] challenge, byte[] nodeHello)
            throws GeneralSecurityException {
        byte[] clientHello = clientHello(own);
        byte[] signature = Arrays.copyOfRange(nodeHello, SIGNATURE, NODE_HELLO_LENGTH);
        if (!nodeKey(nodeHello).verifies(signedByNode(challenge, clientHello, nodeHello), signature)) {
            throw new SignatureException("its signature of the handshake is wrong");
        }
        return derive(own.agree(challenge, CHALLENGE_KEY), hash(challenge, clientHello, nodeHello), TO_NODE, TO_CLIENT);
    }

    private static byte[] signedByNode(byte[] challenge, byte[] clientHello, byte[] nodeHello) {
        return Handshake.join(NODE_CONTEXT, hash(challenge, clientHello, Arrays.copyOf(nodeHello, SIGNATURE)));
    }

    private static Handshake derive(byte[] secret, byte[] transcript, byte[] outgoing, byte[] incoming) {
        return new Handshake(
                Handshake.join(LOGON_CONTEXT, transcript),
                new BatchSealers(
                        new BatchCipher(secret, transcript, outgoing), new BatchCipher(secret, transcript, incoming)));
    }

    /** Each message follows its length, as on the wire, so that no bytes can be moved from one to the next. */
    private static byte[] hash(byte[]... messages) {
        SHA256Digest sha256 = new SHA256Digest();
        for (byte[] message : messages) {
            byte[] length = ByteBuffer.allocate(Integer.BYTES)
                    .order(LITTLE_ENDIAN)
                    .putInt(message.length)
                    .array();
            sha256.update(length, 0, length.length);
            sha256.update(message, 0, message.length);
        }
        byte[] hash = new byte[sha256.getDigestSize()];
        sha256.doFinal(hash, 0);
        return hash;
    }
}
