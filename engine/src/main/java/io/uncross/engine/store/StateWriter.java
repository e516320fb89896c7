package io.uncross.engine.store;

import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the values of a snapshot, in the order that {@link StateReader} takes them back. */
public final class StateWriter {
    private final OutputStream out;
    private final ByteBuffer pending = ByteBuffer.allocate(64 * 1024).order(ByteOrder.LITTLE_ENDIAN);

    public StateWriter(OutputStream out) {
        this.out = out;
    }

    public StateWriter putLong(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    public StateWriter putInt(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    public StateWriter putByte(int value) {
        room(1).put((byte) value);
        return this;
    }

    public StateWriter putBoolean(boolean value) {
        return putByte(value ? 1 : 0);
    }

    public StateWriter putBytes(byte[] value) {
        return putInt(value.length).putEncoded(value);
    }

    /** Writes bytes as they are, such as those that another writer has made. */
    public StateWriter putEncoded(byte[] bytes) {
        for (int done = 0; done < bytes.length; ) {
            int count = Math.min(bytes.length - done, room(1).remaining());
            pending.put(bytes, done, count);
            done += count;
        }
        return this;
    }

    public StateWriter putText(String value) {
        return putBytes(value.getBytes(StandardCharsets.UTF_8));
    }

    public StateWriter putFixedPoint(FixedPoint value) {
        return putLong(value.floor()).putLong(value.fraction());
    }

    public StateWriter putDecimal(Decimal value) {
        return putLong(value.mantissa()).putInt(value.exponent());
    }

    /** Writes a count and then each item. The collection's order must not depend on hashing. */
    public <T> StateWriter putAll(Collection<T> items, Consumer<T> writeItem) {
        putInt(items.size());
        items.forEach(writeItem);
        return this;
    }

    /** Writes whether there is a value, and then the value. */
    public <T> StateWriter putOptional(@Nullable T value, Consumer<T> writeValue) {
        putBoolean(value != null);
        if (value != null) {
            writeValue.accept(value);
        }
        return this;
    }

    public void flush() {
        try {
            out.write(pending.array(), 0, pending.position());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        pending.clear();
    }

    private ByteBuffer room(int bytes) {
        if (pending.remaining() < bytes) {
            flush();
        }
        return pending;
    }
}
