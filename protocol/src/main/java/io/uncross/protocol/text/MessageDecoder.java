package io.uncross.protocol.text;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.FillIds;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.GroupSizeEncodingDecoder;
import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OptionalSubaccountIdDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderRowDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.Field;
import io.uncross.protocol.schema.FieldType;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.text.Json.Members;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Turns any well-formed message into its text form, with names for ids. What is absent is left out. */
final class MessageDecoder {
    private static final String OWNER = "owner";

    private final Directory directory;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final GroupSizeEncodingDecoder groupHeader = new GroupSizeEncodingDecoder();
    private final DecimalDecoder decimal = new DecimalDecoder();
    private final OptionalSubaccountIdDecoder subaccount = new OptionalSubaccountIdDecoder();

    MessageDecoder(Directory directory) {
        this.directory = directory;
    }

    /** Adds the message's name, as {@code op} or {@code event}, and then its fields to an object. */
    private Members decode(DirectBuffer buffer, int offset, Members into) {
        int templateId = header.wrap(buffer, offset).templateId();
        MessageType type = Schema.get().message(templateId);
        if (type == null) {
            throw new IllegalArgumentException("the schema has no message " + templateId);
        }
        boolean request = Templates.isCommand(templateId) || Templates.isQuery(templateId);
        into.put(request ? TextCommand.OP : "event", Json.string(type.name()));
        block(type.body(), header.blockLength(), buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH, into);
        return into;
    }

    Members decode(DirectBuffer buffer, int offset) {
        return decode(buffer, offset, new Members());
    }

    /** As {@link #decode}, and a live order also gets its hash, and a fill its id. An automatic liquidation names no liquidator. */
    Members decodeWithIds(DirectBuffer buffer, int offset, Members into) {
        decode(buffer, offset, into);
        int templateId = Templates.templateId(buffer, offset);
        if (templateId == OrderAcceptedDecoder.TEMPLATE_ID || templateId == OrderRowDecoder.TEMPLATE_ID) {
            String hash = directory.orderHash(Long.parseLong(into.text("order_id")));
            if (hash == null) {
                // It is gone by now. Both messages start with the order.
                hash = directory.orderHash(
                        new LiveOrderFieldsDecoder().wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH));
            }
            into.put(ReservedKeys.ORDER_HASH, hash == null ? null : Json.string(hash));
        } else if (templateId == FillDecoder.TEMPLATE_ID && into.get("block") != null) {
            into.put(
                    "fill_id",
                    Json.string(FillIds.of(Long.parseLong(into.text("block")), Integer.parseInt(into.text("index")))));
        } else if (templateId == PositionLiquidatedDecoder.TEMPLATE_ID && into.get("fee") != null) {
            into.remove("liquidator");
        }
        return into;
    }

    /** Returns where the block and all that belongs to it ends. */
    private int block(BlockLayout block, int length, DirectBuffer buffer, int start, Members into) {
        for (Field field : block.fields()) {
            if (field.offset() >= length) {
                break; // The message is of a version from before this field.
            }
            into.put(
                    field.name(),
                    field.name().endsWith(OWNER) && field.type() == FieldType.INTEGER
                            ? owner(into.text(field.name().replace(OWNER, "place")), (int) field.getLong(buffer, start))
                            : value(field, buffer, start));
        }
        int at = start + length;
        for (BlockLayout.Group group : block.groups()) {
            int count = groupHeader.wrap(buffer, at).numInGroup();
            int itemLength = groupHeader.blockLength();
            at += GroupSizeEncodingDecoder.ENCODED_LENGTH;
            List<Members> items = new ArrayList<>(count);
            for (int i = 0; i < count; i++) {
                items.add(new Members());
                at = block(group.item(), itemLength, buffer, at, items.get(i));
            }
            into.put(group.name(), GroupShapes.shape(group, items));
        }
        for (BlockLayout.Data data : block.data()) {
            int dataLength = data.length(buffer, at);
            at += data.lengthSize();
            into.put(
                    data.name(),
                    data.nested()
                            ? decode(buffer, at)
                            : Json.string(buffer.getStringWithoutLengthUtf8(at, dataLength)));
            at += dataLength;
        }
        return at;
    }

    private @Nullable Json value(Field field, DirectBuffer buffer, int block) {
        int at = block + field.offset();
        return switch (field.type()) {
            case DECIMAL ->
                field.optional() && decimal.wrap(buffer, at).mantissa() == Decimals.ABSENT
                        ? null
                        : Json.string(Literals.format(decimal.wrap(buffer, at).mantissa(), decimal.exponent()));
            case TEXT, REFERENCE -> field.optional() && buffer.getByte(at) == 0 ? null : text(buffer, at, field.size());
            case HASH -> Json.string("0x" + hex(buffer, at, field.size()));
            case BYTES -> Json.string(hex(buffer, at, field.size()));
            case BOOLEAN, WORD -> word(field.word(field.getLong(buffer, block)));
            case SUBACCOUNT -> {
                int account = subaccount.wrap(buffer, at).account();
                yield field.optional() && account == OptionalSubaccountIdDecoder.accountNullValue()
                        ? null
                        : Json.string(directory.subaccountName(account, subaccount.number()));
            }
            case INTEGER, TIME, ORDER, ACCOUNT, DENOM, MARKET -> number(field, field.getLong(buffer, block));
        };
    }

    private @Nullable Json number(Field field, long value) {
        if (field.optional() && value == (field.type() == FieldType.ORDER ? 0 : field.nullValue())) {
            return null;
        }
        return switch (field.type()) {
            case ACCOUNT -> Json.string(directory.accountName((int) value));
            case DENOM -> Json.string(directory.denomName((int) value));
            case MARKET -> Json.string(directory.ticker((int) value));
            case TIME -> Literals.formatTime(value);
            default -> Json.number(value);
        };
    }

    /** What the owner of a place of money is depends on the place, which comes before it. */
    private @Nullable Json owner(String place, int id) {
        return switch (place) {
            case "wallet", "subaccount", "stake" -> Json.string(directory.accountName(id));
            case "market" -> Json.string(directory.ticker(id));
            case "insurance_fund" -> Json.string(directory.fundTicker(id));
            default -> null;
        };
    }

    private static @Nullable Json word(String word) {
        return switch (word) {
            case Field.NONE -> null;
            case "true", "false" -> new Json.Scalar(word, false);
            default -> Json.string(word);
        };
    }

    private static Json text(DirectBuffer buffer, int at, int size) {
        int length = 0;
        while (length < size && buffer.getByte(at + length) != 0) {
            length++;
        }
        return Json.string(buffer.getStringWithoutLengthUtf8(at, length));
    }

    private static String hex(DirectBuffer buffer, int at, int size) {
        byte[] bytes = new byte[size];
        buffer.getBytes(at, bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
