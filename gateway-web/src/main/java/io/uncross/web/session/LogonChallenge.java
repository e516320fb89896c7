package io.uncross.web.session;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.uncross.client.RelayedSession;
import io.uncross.web.json.ApiException;
import java.security.MessageDigest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a session's connection needs signed. A session that waits to be resumed has only one connection, so all who ask to log
 * on with its key get the same bytes. A stranger who asks too, or who sends a wrong signature, takes nothing from the key's holder.
 */
final class LogonChallenge {
    /** Later than this, too little of the node's time is left to sign. */
    private static final long FRESH_NANOS = SECONDS.toNanos(2);

    private final RelayedSession node;
    private byte[] bytes = new byte[0];
    private byte @Nullable [] accepted;
    private long madeNanos;

    LogonChallenge(RelayedSession node) {
        this.node = node;
    }

    /** The bytes to sign, or null if the caller must wait for new ones. */
    byte @Nullable [] fresh(long nowNanos) {
        byte[] current = node.bytesToSign();
        if (current != null && !Arrays.equals(current, bytes)) {
            bytes = current;
            accepted = null;
            madeNanos = nowNanos;
        }
        return nowNanos - madeNanos < FRESH_NANOS ? current : null;
    }

    /** Passes the signature to the node, unless another logon with the same bytes has just done so. */
    void sign(byte[] signed, byte[] signature) {
        if (!Arrays.equals(signed, accepted == null ? node.bytesToSign() : bytes)) {
            throw ApiException.unauthorized("logon_expired", "the signature came too late; log on again");
        }
        if (accepted == null ? !node.sign(signature) : !MessageDigest.isEqual(accepted, signature)) {
            throw ApiException.unauthorized(
                    "bad_signature", "the signature is not this key's, or not of the bytes that were given in hex");
        }
        accepted = signature;
    }
}
