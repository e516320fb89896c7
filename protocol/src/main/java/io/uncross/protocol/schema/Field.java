package io.uncross.protocol.schema;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.OptionalSubaccountIdDecoder;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A field of fixed size.
 *
 * @param name the name in the text form
 * @param offset from the start of its block
 * @param optional whether the text form may leave it out
 * @param words the values of an enum by their words, in the schema's order; empty for other types
 * @param since the version of the schema that added it
 * @param laterValues the values that its enum has gained since version 0
 */
public record Field(
        String name,
        FieldType type,
        int offset,
        int size,
        boolean signed,
        boolean optional,
        Map<String, Integer> words,
        int since,
        List<LaterValue> laterValues) {
    /** A value of an enum, the version that added it, and the value that stands in for it in earlier versions. */
    public record LaterValue(int value, int since, int fallback) {}

    /** The word of an enum that was left out. */
    public static final String NONE = "none";

    /** The word that stands for any that an enum lacks. */
    public static final String UNRECOGNISED = "unrecognised";

    /** Reads a field that is one whole number: an id, a time, a count or an enum's value. */
    public long getLong(DirectBuffer buffer, int block) {
        int at = block + offset;
        long value = switch (size) {
            case Byte.BYTES -> buffer.getByte(at);
            case Short.BYTES -> buffer.getShort(at, LITTLE_ENDIAN);
            case Integer.BYTES -> buffer.getInt(at, LITTLE_ENDIAN);
            default -> buffer.getLong(at, LITTLE_ENDIAN);
        };
        return signed ? value : value & (-1L >>> (Long.SIZE - size * Byte.SIZE));
    }

    public void putLong(MutableDirectBuffer buffer, int block, long value) {
        int at = block + offset;
        switch (size) {
            case Byte.BYTES -> buffer.putByte(at, (byte) value);
            case Short.BYTES -> buffer.putShort(at, (short) value, LITTLE_ENDIAN);
            case Integer.BYTES -> buffer.putInt(at, (int) value, LITTLE_ENDIAN);
            default -> buffer.putLong(at, value, LITTLE_ENDIAN);
        }
    }

    /** The least value of a signed number, which in an optional field means that it is absent. */
    public long nullValue() {
        return Long.MIN_VALUE >> (Long.SIZE - size * Byte.SIZE);
    }

    /** Whether it is optional, and left out. */
    public boolean isAbsent(DirectBuffer buffer, int block) {
        return optional
                && switch (type) {
                    case TEXT, REFERENCE -> buffer.getByte(block + offset) == 0;
                    case DECIMAL -> buffer.getLong(block + offset, LITTLE_ENDIAN) == Decimals.ABSENT;
                    case SUBACCOUNT ->
                        buffer.getInt(block + offset, LITTLE_ENDIAN) == OptionalSubaccountIdDecoder.accountNullValue();
                    case BOOLEAN, WORD -> getLong(buffer, block) == words.getOrDefault(NONE, -1);
                    case ORDER -> getLong(buffer, block) == 0;
                    case INTEGER, TIME, ACCOUNT, DENOM, MARKET -> getLong(buffer, block) == nullValue();
                    case HASH, BYTES -> false;
                };
    }

    /** What is known of an enum's value, unless version 0 had it. */
    public @Nullable LaterValue laterValue(long value) {
        for (int i = 0; i < laterValues.size(); i++) {
            if (laterValues.get(i).value == value) {
                return laterValues.get(i);
            }
        }
        return null;
    }

    /** The word of an enum's value. */
    public String word(long value) {
        for (Map.Entry<String, Integer> word : words.entrySet()) {
            if (word.getValue() == value) {
                return word.getKey();
            }
        }
        return UNRECOGNISED;
    }
}
