package io.uncross.protocol.schema;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;

/** Checks text where it lies. The JDK's decoder would need a copy of it, and somewhere to put the characters. */
final class Utf8 {
    private static final long LOW_BITS = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private Utf8() {}

    /** Whether a field holds text and then nothing but zeros. */
    static boolean isPadded(DirectBuffer buffer, int offset, int size) {
        int end = offset + size;
        while (end - offset >= Long.BYTES && buffer.getLong(end - Long.BYTES) == 0) {
            end -= Long.BYTES;
        }
        while (end > offset && buffer.getByte(end - 1) == 0) {
            end--;
        }
        return isText(buffer, offset, end);
    }

    /** Whether the bytes are UTF-8 as RFC 3629 has it, with no NUL. */
    static boolean isText(DirectBuffer buffer, int start, int end) {
        int at = start;
        while (end - at >= Long.BYTES && isAscii(buffer.getLong(at, LITTLE_ENDIAN))) {
            at += Long.BYTES;
        }
        while (at < end) {
            int length = buffer.getByte(at) > 0 ? 1 : sequenceLength(buffer, at, end);
            if (length == 0) {
                return false;
            }
            at += length;
        }
        return true;
    }

    /** Taking 1 from each of eight bytes sets the high bit of a zero. */
    private static boolean isAscii(long bytes) {
        return ((bytes | (bytes - LOW_BITS)) & HIGH_BITS) == 0;
    }

    /** The length of a character of several bytes, or 0 if there is none here. */
    private static int sequenceLength(DirectBuffer buffer, int at, int end) {
        int lead = buffer.getByte(at);
        int length = Integer.numberOfLeadingZeros(~lead << 24);
        if (length < 2 || length > 4 || length > end - at) {
            return 0;
        }
        int point = lead & (0x7F >> length);
        for (int i = 1; i < length; i++) {
            int next = buffer.getByte(at + i);
            if ((next & 0xC0) != 0x80) {
                return 0;
            }
            point = (point << 6) | (next & 0x3F);
        }
        int shortest = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
        boolean surrogate = point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE;
        return length == shortest && !surrogate && point <= Character.MAX_CODE_POINT ? length : 0;
    }
}
