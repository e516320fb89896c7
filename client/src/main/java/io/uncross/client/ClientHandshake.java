package io.uncross.client;

import io.uncross.protocol.sbe.ChallengeDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.NodeHelloDecoder;
import io.uncross.protocol.session.EncryptedKeyExchange;
import io.uncross.protocol.session.ExchangeKeyPair;
import io.uncross.protocol.session.Handshake;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.UnencryptedKeyExchange;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.transport.FramedConnection;
import java.security.GeneralSecurityException;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** The client's part in the key exchange of one connection. It ends by sending the logon. */
final class ClientHandshake {
    private final FramedConnection connection;
    private final Credentials credentials;
    private final NodeTrust trust;
    private final ExchangeKeyPair own = ExchangeKeyPair.generate();

    /** Kept from when the hello has been sent. */
    private byte @Nullable [] challenge;

    private @Nullable VerifyingKey nodeKey;
    private @Nullable String objection;
    private boolean done;

    ClientHandshake(FramedConnection connection, Credentials credentials, NodeTrust trust) {
        this.connection = connection;
        this.credentials = credentials;
        this.trust = trust;
    }

    /** Whether the logon has been sent. From then on all that comes is authentic. */
    boolean isDone() {
        return done;
    }

    boolean awaitsNodeHello() {
        return challenge != null && nodeKey == null && !done;
    }

    /** The key that the node has proved, if the connection is encrypted. */
    @Nullable
    VerifyingKey nodeKey() {
        return nodeKey;
    }

    /** Why the node is not to be trusted, if it is not. It has then been told nothing of this client. */
    @Nullable
    String objection() {
        return objection;
    }

    /** Takes a plain message from the node, and skips one that is out of turn. */
    void onMessage(int template, byte[] message, long position, boolean takesOver) {
        try {
            if (challenge == null && isChallenge(template, message)) {
                onChallenge(message, position, takesOver);
            } else if (challenge != null && nodeKey == null && isNodeHello(template, message)) {
                onNodeHello(challenge, message, position, takesOver);
            }
        } catch (GeneralSecurityException e) {
            objection = "did not prove who it is: " + e.getMessage();
        }
    }

    private void onChallenge(byte[] message, long position, boolean takesOver) throws GeneralSecurityException {
        if (!trust.takeFallback()) {
            challenge = message;
            send(EncryptedKeyExchange.clientHello(own));
            return;
        }
        byte[] logon = credentials.logon(position, takesOver, true);
        Handshake handshake = UnencryptedKeyExchange.answer(own, message, logon);
        sendLogon(handshake, logon);
        connection.secure(handshake.sealers());
    }

    private void onNodeHello(byte[] answered, byte[] hello, long position, boolean takesOver)
            throws GeneralSecurityException {
        Handshake handshake = EncryptedKeyExchange.finish(own, answered, hello);
        VerifyingKey proven = EncryptedKeyExchange.nodeKey(hello);
        objection = trust.objectionTo(proven);
        if (objection == null) {
            nodeKey = proven;
            connection.secure(handshake.sealers());
            sendLogon(handshake, credentials.logon(position, takesOver, false));
        }
    }

    private void sendLogon(Handshake handshake, byte[] logon) {
        RemoteSigner signer = credentials.signer();
        if (signer != null) {
            signer.onLogonPrepared(handshake, logon, this::sendSigned);
            return;
        }
        SigningKey key = credentials.key();
        if (key != null) {
            handshake.sign(logon, key);
        }
        sendSigned(logon);
    }

    private void sendSigned(byte[] logon) {
        send(logon);
        done = true;
    }

    private void send(byte[] message) {
        connection.send(new UnsafeBuffer(message), 0, message.length);
    }

    private static boolean isChallenge(int template, byte[] message) {
        return template == ChallengeDecoder.TEMPLATE_ID
                && message.length >= MessageHeaderDecoder.ENCODED_LENGTH + ChallengeDecoder.BLOCK_LENGTH;
    }

    private static boolean isNodeHello(int template, byte[] message) {
        return template == NodeHelloDecoder.TEMPLATE_ID && message.length >= EncryptedKeyExchange.NODE_HELLO_LENGTH;
    }
}
