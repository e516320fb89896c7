package io.uncross.engine.store;

import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Reads what a {@link StateWriter} wrote. It reads ahead, so the snapshot must be the last thing in its stream. */
public final class StateReader {
    private final InputStream in;
    private final ByteBuffer ahead =
            ByteBuffer.allocate(64 * 1024).order(ByteOrder.LITTLE_ENDIAN).limit(0);

    public StateReader(InputStream in) {
        this.in = in;
    }

    public long getLong() {
        return next(Long.BYTES).getLong();
    }

    public int getInt() {
        return next(Integer.BYTES).getInt();
    }

    public short getByte() {
        return (short) Byte.toUnsignedInt(next(1).get());
    }

    public boolean getBoolean() {
        return getByte() != 0;
    }

    public byte[] getBytes() {
        byte[] value = new byte[getInt()];
        for (int i = 0; i < value.length; i++) {
            value[i] = (byte) getByte();
        }
        return value;
    }

    public String getText() {
        return new String(getBytes(), StandardCharsets.UTF_8);
    }

    public FixedPoint getFixedPoint() {
        return new FixedPoint().set(getLong(), getLong());
    }

    public Decimal getDecimal() {
        return new Decimal(getLong(), getInt());
    }

    /** Reads a count, and runs the action that many times. */
    public void forEach(Runnable readItem) {
        for (int left = getInt(); left > 0; left--) {
            readItem.run();
        }
    }

    public <T> List<T> getList(Supplier<T> readItem) {
        List<T> items = new ArrayList<>();
        forEach(() -> items.add(readItem.get()));
        return items;
    }

    private ByteBuffer next(int bytes) {
        if (ahead.remaining() < bytes) {
            ahead.compact();
            try {
                int read = in.readNBytes(ahead.array(), ahead.position(), ahead.remaining());
                ahead.position(ahead.position() + read).flip();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            if (ahead.remaining() < bytes) {
                throw new IllegalArgumentException("the snapshot ends early");
            }
        }
        return ahead;
    }
}
