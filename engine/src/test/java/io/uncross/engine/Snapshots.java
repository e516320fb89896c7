package io.uncross.engine;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Doctors snapshots, to reach states that no command leads to. */
public final class Snapshots {
    private Snapshots() {}

    /** A copy in which a run of numbers, which must occur just once, is replaced by another. */
    public static byte[] replace(byte[] snapshot, long[] from, long... to) {
        byte[] wanted = bytesOf(from);
        int[] places = IntStream.rangeClosed(0, snapshot.length - wanted.length)
                .filter(at -> Arrays.equals(snapshot, at, at + wanted.length, wanted, 0, wanted.length))
                .toArray();
        assertThat(places).as("the places of %s", Arrays.toString(from)).hasSize(1);
        return ByteBuffer.wrap(snapshot.clone()).put(places[0], bytesOf(to)).array();
    }

    public static long[] run(long... numbers) {
        return numbers;
    }

    private static byte[] bytesOf(long[] numbers) {
        ByteBuffer bytes = ByteBuffer.allocate(numbers.length * Long.BYTES).order(LITTLE_ENDIAN);
        bytes.asLongBuffer().put(numbers);
        return bytes.array();
    }
}
