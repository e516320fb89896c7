package io.uncross.protocol.text;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.WireDecimal;
import io.uncross.protocol.names.Spelling;
import io.uncross.protocol.sbe.DecimalEncoder;
import io.uncross.protocol.sbe.OptionalSubaccountIdEncoder;
import io.uncross.protocol.sbe.SubaccountIdEncoder;
import io.uncross.protocol.schema.Field;
import io.uncross.protocol.schema.FieldType;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.agrona.MutableDirectBuffer;

/** Writes one typed value into its field of a block that starts out as zeros. */
final class FieldEncoder {
    private static final byte FILLER = '~';

    private final MutableDirectBuffer buffer;
    private final NameResolver names;
    private final DecimalEncoder decimal = new DecimalEncoder();
    private final SubaccountIdEncoder subaccount = new SubaccountIdEncoder();

    FieldEncoder(MutableDirectBuffer buffer, NameResolver names) {
        this.buffer = buffer;
        this.names = names;
    }

    /** The account of {@code alice/1}. */
    static String owner(String subaccount) {
        int slash = subaccount.lastIndexOf('/');
        return slash < 0 ? subaccount : subaccount.substring(0, slash);
    }

    void put(Field field, int block, Json value) {
        if (!(value instanceof Json.Scalar scalar) || Json.NULL.equals(value)) {
            throw new InvalidValueException("expected a single value, such as a text or a number");
        }
        String typed = scalar.text();
        int at = block + field.offset();
        switch (field.type()) {
            case INTEGER, ORDER -> putInteger(field, block, Literals.integer(typed), typed);
            case TIME -> putInteger(field, block, Literals.time(typed), typed);
            case DECIMAL -> {
                WireDecimal number = Literals.decimal(typed);
                decimal.wrap(buffer, at).mantissa(number.mantissa()).exponent((byte) number.exponent());
            }
            case TEXT -> putText(at, field.size(), typed);
            // Empty would read as left out, and so lose the protection that was asked for. Too long is refused.
            case REFERENCE -> putText(at, field.size(), typed.isEmpty() ? "~".repeat(field.size()) : typed);
            case HASH, BYTES -> buffer.putBytes(at, bytes(typed, field.size()));
            case BOOLEAN, WORD -> field.putLong(buffer, block, word(field, typed));
            case ACCOUNT -> field.putLong(buffer, block, names.account(typed));
            case DENOM -> field.putLong(buffer, block, names.denom(typed));
            case MARKET -> field.putLong(buffer, block, names.market(typed));
            case SUBACCOUNT ->
                subaccount.wrap(buffer, at).number(subaccountNumber(typed)).account(names.account(owner(typed)));
        }
    }

    void putAbsent(Field field, int block) {
        int at = block + field.offset();
        switch (field.type()) {
            case INTEGER, TIME, ACCOUNT, DENOM, MARKET -> field.putLong(buffer, block, field.nullValue());
            case DECIMAL -> decimal.wrap(buffer, at).mantissa(Decimals.ABSENT);
            case SUBACCOUNT -> subaccount.wrap(buffer, at).account(OptionalSubaccountIdEncoder.accountNullValue());
            case BOOLEAN, WORD -> field.putLong(buffer, block, word(field, Field.NONE));
            case TEXT, REFERENCE, HASH, BYTES, ORDER -> {}
        }
    }

    /** Text that is too long fills the field, and so stays too long for the engine. */
    private void putText(int at, int size, String typed) {
        byte[] bytes = utf8(typed);
        int length = Math.min(bytes.length, size);
        if (bytes.length > size) {
            buffer.setMemory(at, size, FILLER);
            while ((bytes[length] & 0xC0) == 0x80) { // Not in the middle of a character.
                length--;
            }
        }
        buffer.putBytes(at, bytes, 0, length);
    }

    private static byte[] utf8(String typed) {
        for (int i = 0; i < typed.length(); ) {
            int point = typed.codePointAt(i);
            if (point == 0 || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)) {
                throw new InvalidValueException(String.format("U+%04X is not valid text", point));
            }
            i += Character.charCount(point);
        }
        return typed.getBytes(StandardCharsets.UTF_8);
    }

    private void putInteger(Field field, int block, long value, String typed) {
        field.putLong(buffer, block, value);
        boolean readsAsAbsent = field.optional() && field.type() != FieldType.ORDER && value == field.nullValue();
        if (readsAsAbsent || field.getLong(buffer, block) != value) {
            throw InvalidValueException.of(typed, "is out of range");
        }
    }

    private static int word(Field field, String typed) {
        Integer value = field.words().get(typed.isBlank() ? Field.NONE : Json.fold(typed));
        if (value == null) {
            value = field.words().get(Field.UNRECOGNISED);
        }
        if (value == null) {
            List<String> words = typableWords(field);
            throw InvalidValueException.of(
                    typed, "is not one of " + String.join(", ", words) + Spelling.suggestion(typed, words));
        }
        return value;
    }

    static List<String> typableWords(Field field) {
        return field.words().keySet().stream()
                .filter(word -> !word.equals(Field.NONE) && !word.equals(Field.UNRECOGNISED))
                .toList();
    }

    private static long subaccountNumber(String typed) {
        int first = typed.lastIndexOf('/') + 1;
        try {
            String digits = typed.substring(first).strip();
            if (first > 0 && digits.chars().allMatch(digit -> digit >= '0' && digit <= '9')) {
                return Integer.toUnsignedLong(Integer.parseUnsignedInt(digits));
            }
        } catch (NumberFormatException e) {
            throw InvalidValueException.of(typed, "needs a subaccount number from 0 to 4294967295, as in \"alice/1\"");
        }
        throw InvalidValueException.of(typed, "is not a subaccount; write the account and a number, as in \"alice/1\"");
    }

    private static byte[] bytes(String typed, int size) {
        String folded = Json.fold(typed);
        String digits = folded.startsWith("0x") ? folded.substring(2) : folded;
        if (digits.length() != 2 * size || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw InvalidValueException.of(typed, "is not " + 2 * size + " hex digits");
        }
        return HexFormat.of().parseHex(digits);
    }
}
