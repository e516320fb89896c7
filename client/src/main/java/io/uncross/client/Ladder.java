package io.uncross.client;

import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** One side of a book. Level 0 is the best. Prices and quantities are counts of units of {@code 10^-places}. */
public final class Ladder {
    /** A copy of a level, in exact decimals with no trailing zeros. */
    public record Level(BigDecimal price, BigDecimal quantity) {}

    /** Sell prices are kept negated. Both sides then ascend to the best, where most changes are and little must move. */
    private final int sign;

    private long[] keys = new long[256];
    private long[] quantities = new long[keys.length];
    private int depth;
    private int pricePlaces;
    private int quantityPlaces;
    private boolean inSnapshot;

    Ladder(Side side) {
        sign = side == Side.BUY ? 1 : -1;
    }

    /** The number of levels. */
    public int depth() {
        return depth;
    }

    public long priceUnits(int level) {
        return sign * keys[indexOf(level)];
    }

    public long quantityUnits(int level) {
        return quantities[indexOf(level)];
    }

    /** The same for every level of a market, and known once this side has had one. */
    public int pricePlaces() {
        return pricePlaces;
    }

    public int quantityPlaces() {
        return quantityPlaces;
    }

    /** Copies of the best levels, up to a count. */
    public List<Level> best(int count) {
        return IntStream.range(0, Math.min(count, depth))
                .mapToObj(level -> new Level(
                        BigDecimals.of(priceUnits(level), pricePlaces),
                        BigDecimals.of(quantityUnits(level), quantityPlaces)))
                .toList();
    }

    /** A snapshot comes best first, so its levels are appended and then turned round. */
    void beginSnapshot() {
        depth = 0;
        inSnapshot = true;
    }

    void endSnapshot() {
        reverse(keys);
        reverse(quantities);
        inSnapshot = false;
    }

    void set(BookLevelDecoder level) {
        long key = sign * level.price().mantissa();
        long quantity = level.quantity().mantissa();
        pricePlaces = -level.price().exponent();
        quantityPlaces = -level.quantity().exponent();
        int index = inSnapshot ? ~depth : search(key);
        if (index >= 0 && quantity == 0) {
            shift(index + 1, -1);
        } else if (index >= 0) {
            quantities[index] = quantity;
        } else if (quantity != 0) {
            shift(~index, 1);
            keys[~index] = key;
            quantities[~index] = quantity;
        }
    }

    /** As {@link Arrays#binarySearch}, but with no branch on the keys, which the processor would guess wrong half the time. */
    private int search(long key) {
        if (depth == 0) {
            return ~0;
        }
        int low = 0;
        for (int left = depth; left > 1; left -= left / 2) {
            // Keys have one sign, so their difference cannot overflow.
            low += (left / 2) & ~(int) ((key - keys[low + left / 2]) >> (Long.SIZE - 1));
        }
        return keys[low] == key ? low : ~(keys[low] < key ? low + 1 : low);
    }

    private int indexOf(int level) {
        return depth - 1 - Objects.checkIndex(level, depth);
    }

    private void shift(int from, int by) {
        if (depth + by > keys.length) {
            keys = Arrays.copyOf(keys, 2 * depth);
            quantities = Arrays.copyOf(quantities, 2 * depth);
        }
        System.arraycopy(keys, from, keys, from + by, depth - from);
        System.arraycopy(quantities, from, quantities, from + by, depth - from);
        depth += by;
    }

    private void reverse(long[] values) {
        for (int low = 0, high = depth - 1; low < high; low++, high--) {
            long value = values[low];
            values[low] = values[high];
            values[high] = value;
        }
    }
}
