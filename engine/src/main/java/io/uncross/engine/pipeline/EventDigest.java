package io.uncross.engine.pipeline;

import java.util.zip.CRC32C;

/**
 * The count of bytes in a stream, modulo 2^32, above their CRC32C. Both are the same however the stream is cut into
 * updates, and the processor computes them at memory speed. It shows up a divergence, not a forgery.
 */
final class EventDigest {
    private static final int REFLECTED_POLYNOMIAL = 0x82F63B78;

    private final CRC32C crc = new CRC32C();
    private int bytes;

    /** Carries on from an earlier value; 0 is that of the empty stream. */
    EventDigest(long value) {
        bytes = (int) (value >>> Integer.SIZE);

        // The JDK's CRC cannot be set, so run the register backwards to find the four bytes that lead to the value.
        int register = ~(int) value;
        for (int bit = 0; bit < Integer.SIZE; bit++) {
            register = register < 0 ? ((register ^ REFLECTED_POLYNOMIAL) << 1) | 1 : register << 1;
        }
        for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
            crc.update(~register >>> shift);
        }
    }

    void update(byte[] source, int from, int to) {
        crc.update(source, from, to - from);
        bytes += to - from;
    }

    long value() {
        return ((long) bytes << Integer.SIZE) | crc.getValue();
    }
}
