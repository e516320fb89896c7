package io.uncross.engine.command;

import io.uncross.engine.math.MutableDecimal;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.agrona.DirectBuffer;

/**
 * Reads the fields of the commands that come most often, at the offsets that the generated codecs give.
 *
 * <p>The codecs' own getters go through a flyweight and a buffer that may point anywhere, which takes some twenty
 * instructions for each field. This reads from an array, and first copies a message that is not in one.
 */
public final class FieldReader {
    /** Every field that is read this way ends within so many bytes. */
    private static final int REACH = 128;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle CHARS = MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);

    private final byte[] copy = new byte[REACH];

    private byte[] bytes = copy;
    private int start;

    /** Offsets count from this one from now on. */
    public FieldReader wrap(DirectBuffer buffer, int offset) {
        byte[] array = buffer.byteArray();
        if (array == null) {
            buffer.getBytes(offset, copy, 0, Math.min(REACH, buffer.capacity() - offset));
            bytes = copy;
            start = 0;
        } else {
            if (bytes != array) {
                bytes = array;
            }
            start = buffer.wrapAdjustment() + offset;
        }
        return this;
    }

    public long getLong(int at) {
        return (long) LONGS.get(bytes, start + at);
    }

    public int getInt(int at) {
        return (int) INTS.get(bytes, start + at);
    }

    public long getUnsignedInt(int at) {
        return Integer.toUnsignedLong(getInt(at));
    }

    public int getUnsignedShort(int at) {
        return (char) CHARS.get(bytes, start + at);
    }

    public short getEnum(int at) {
        return (short) Byte.toUnsignedInt(bytes[start + at]);
    }

    public void getDecimal(int at, MutableDecimal target) {
        target.set(getLong(at), -bytes[start + at + Long.BYTES]);
    }
}
