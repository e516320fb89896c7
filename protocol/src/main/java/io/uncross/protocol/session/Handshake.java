package io.uncross.protocol.session;

import io.uncross.protocol.sbe.LogonEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/**
 * One end's state once the exchange keys have been swapped: the sealers of the connection, and what the signature of a
 * logon must cover so that it counts on this connection alone.
 */
public final class Handshake {
    private static final int SIGNATURE = MessageHeaderEncoder.ENCODED_LENGTH + LogonEncoder.signatureEncodingOffset();
    private static final int SIGNED = SIGNATURE + LogonEncoder.signatureLength();

    private final byte[] logonContext;
    private final BatchSealers sealers;

    Handshake(byte[] logonContext, BatchSealers sealers) {
        this.logonContext = logonContext;
        this.sealers = sealers;
    }

    public BatchSealers sealers() {
        return sealers;
    }

    /** Puts the signature into a logon whose other fields are set. */
    public void sign(byte[] logon, SigningKey key) {
        putSignature(logon, key.sign(bytesToSign(logon)));
    }

    /** What the signature of this logon covers, for a key that is held elsewhere. */
    public byte[] bytesToSign(byte[] logon) {
        return signedBytes(logonContext, logon);
    }

    public static void putSignature(byte[] logon, byte[] signature) {
        System.arraycopy(signature, 0, logon, SIGNATURE, signature.length);
    }

    /** Whether the holder of this key signed this logon for this connection. */
    public boolean proves(byte[] logon, VerifyingKey key) {
        return key.verifies(signedBytes(logonContext, logon), Arrays.copyOfRange(logon, SIGNATURE, SIGNED));
    }

    static byte[] signedBytes(byte[] context, byte[] logon) {
        return join(context, Arrays.copyOfRange(logon, SIGNED, logon.length));
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }
}
