package io.uncross.engine.events;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Writes the fields of the events that every order and block causes, at the offsets that the generated codecs give.
 *
 * <p>The codecs' own setters go through a buffer that may point anywhere, so the compiler fences each store and loads
 * everything again after it. An order writes some seventy fields.
 */
public final class EventFields {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private EventFields() {}

    public static void putLong(byte[] bytes, int at, long value) {
        LONGS.set(bytes, at, value);
    }

    public static void putInt(byte[] bytes, int at, int value) {
        INTS.set(bytes, at, value);
    }

    public static void putEnum(byte[] bytes, int at, short value) {
        bytes[at] = (byte) value;
    }

    /** Writes a count of units of {@code 10^-places}. */
    public static void putDecimal(byte[] bytes, int at, long units, int places) {
        LONGS.set(bytes, at, units);
        bytes[at + Long.BYTES] = (byte) -places;
    }

    /** Writes two ints that lie side by side. */
    public static void putPair(byte[] bytes, int at, int first, int second) {
        LONGS.set(bytes, at, ((long) second << Integer.SIZE) | Integer.toUnsignedLong(first));
    }
}
