package io.uncross.client;

import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.LogonEncoder;
import io.uncross.protocol.session.Handshake;
import io.uncross.protocol.session.VerifyingKey;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stands for a key that somebody else holds. Each connection needs a signature of its own, so the session connects only
 * when it is told to, and the handshake then waits for the signature.
 */
final class RemoteSigner {
    private final VerifyingKey publicKey;
    private @Nullable UnsignedLogon unsigned;
    private boolean wantsConnection;
    private boolean challenged;
    private String whyDisconnected = "";
    private KeyScope scope = KeyScope.NONE;

    /** A logon that a handshake has prepared, and the way to send it. */
    private static final class UnsignedLogon {
        final Handshake handshake;
        final byte[] message;
        final Consumer<byte[]> send;

        UnsignedLogon(Handshake handshake, byte[] message, Consumer<byte[]> send) {
            this.handshake = handshake;
            this.message = message;
            this.send = send;
        }
    }

    RemoteSigner(VerifyingKey publicKey) {
        this.publicKey = publicKey;
    }

    VerifyingKey publicKey() {
        return publicKey;
    }

    void connect() {
        wantsConnection = true;
    }

    boolean wantsConnection() {
        return wantsConnection;
    }

    String whyDisconnected() {
        return whyDisconnected;
    }

    KeyScope scope() {
        return scope;
    }

    byte @Nullable [] bytesToSign() {
        return unsigned == null ? null : unsigned.handshake.bytesToSign(unsigned.message);
    }

    /** Sends the logon, unless none waits or the signature is not the key's. */
    boolean sign(byte[] signature) {
        UnsignedLogon logon = unsigned;
        if (logon == null || signature.length != LogonEncoder.signatureLength()) {
            return false;
        }
        byte[] message = logon.message;
        Handshake.putSignature(message, signature);
        if (!publicKey.isSound() || !logon.handshake.proves(message, publicKey)) {
            return false;
        }
        unsigned = null;
        logon.send.accept(message);
        return true;
    }

    void onLogonPrepared(Handshake handshake, byte[] logon, Consumer<byte[]> send) {
        unsigned = new UnsignedLogon(handshake, logon, send);
        challenged = true;
    }

    void onWelcome(KeyScope granted) {
        scope = granted;
    }

    /** Until there is something to sign, the session may go on to the next address by itself. */
    void onDisconnected(@Nullable String why) {
        wantsConnection &= !challenged;
        challenged = false;
        unsigned = null;
        whyDisconnected = Objects.requireNonNullElse(why, "the node did not answer");
    }
}
