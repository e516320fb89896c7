package io.uncross.protocol.text;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.Templates;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.names.Spelling;
import io.uncross.protocol.sbe.GroupSizeEncodingEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.Field;
import io.uncross.protocol.schema.FieldType;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.MessageValidator;
import io.uncross.protocol.schema.RulesVersions;
import io.uncross.protocol.text.Json.Members;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Turns typed commands into messages, by the schema alone. It judges only whether a value can be read. Whether it is
 * allowed is for the engine to say, so that a command gets the same answer in every form.
 *
 * <p>An instance serves one thread.
 */
public final class CommandEncoder {
    /** What {@link #encode} gives for a command past the limits of {@link Templates}. See {@link AnswerWriter#tooLarge}. */
    public static final int TOO_LARGE = -1;

    private static final Members NOTHING = new Members(Map.of());

    private final ExpandableArrayBuffer buffer = new ExpandableArrayBuffer(4096);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final GroupSizeEncodingEncoder groupHeader = new GroupSizeEncodingEncoder();
    private final IdentityHashMap<BlockLayout, Set<String>> keysByBlock = new IdentityHashMap<>();
    private final MessageTranslator translator = new MessageTranslator();
    private final NameResolver names;
    private final FieldEncoder fieldEncoder;
    private final String defaultSender;
    private int end;
    private int items;
    private int newestVersion;

    /** An encoder whose default sender is the operator. */
    public CommandEncoder(Directory directory) {
        this(directory, Directory.OPERATOR);
    }

    /** @param defaultSender sends a command that names no sender, and has no subaccount to take it from */
    public CommandEncoder(Directory directory, String defaultSender) {
        this.names = new NameResolver(directory);
        this.fieldEncoder = new FieldEncoder(buffer, names);
        this.defaultSender = defaultSender;
    }

    /**
     * Writes the message at the start of {@link #buffer()}, with the names that the directory knows now, in the
     * lowest version of the schema that carries it.
     *
     * @return its length, or {@link #TOO_LARGE}
     * @throws InputException for an unknown or missing field, or a value that cannot be read
     */
    public int encode(TextCommand command) {
        end = 0;
        items = 0;
        newestVersion = 0;
        names.nextCommand();
        try {
            message(command.type(), command.fields(), 1);
        } catch (InvalidValueException e) {
            throw e.at(command.source(), command.line());
        }
        if (items > Templates.MAX_BATCH_ITEMS) {
            return TOO_LARGE;
        }
        int rulesSchema = RulesVersions.schemaOf(RulesVersions.askedByOperator(buffer, 0));
        if (rulesSchema > command.type().lastExtended()) {
            header.wrap(buffer, 0).version(rulesSchema);
        }
        if (newestVersion > 0) {
            end = translator.translate(translator.requiredVersion(buffer, 0), buffer, 0);
            buffer.putBytes(0, translator.buffer(), 0, end);
        }
        return end > Templates.MAX_COMMAND_LENGTH ? TOO_LARGE : end;
    }

    public DirectBuffer buffer() {
        return buffer;
    }

    /** The names of the last command that the directory lacks. */
    public UnknownNames unknownNames() {
        return names.unknownNames();
    }

    private void message(MessageType type, Members fields, int depth) {
        if (depth > MessageValidator.MAX_DEPTH) {
            throw new InvalidValueException(
                    "commands are nested deeper than the limit of " + MessageValidator.MAX_DEPTH);
        }
        header.wrap(buffer, claim(MessageHeaderEncoder.ENCODED_LENGTH))
                .blockLength(type.body().length())
                .templateId(type.templateId())
                .schemaId(MessageHeaderEncoder.SCHEMA_ID)
                .version(type.lastExtended());
        newestVersion = Math.max(newestVersion, type.lastExtended());
        block(type.body(), fields, NOTHING, depth);
    }

    private void block(BlockLayout block, Members typed, Members outer, int depth) {
        String unknownKey = unknownKey(block, typed);
        int start = claim(block.length());
        String name = "";
        try {
            for (Field field : block.fields()) {
                name = field.name();
                field(field, start, typed, outer, unknownKey);
            }
            for (BlockLayout.Group group : block.groups()) {
                name = group.name();
                group(group, typed, depth);
            }
            for (BlockLayout.Data data : block.data()) {
                name = data.name();
                data(data, typed.get(name), depth);
            }
        } catch (InvalidValueException e) {
            throw e.in(name);
        }
    }

    private @Nullable String unknownKey(BlockLayout block, Members typed) {
        Set<String> keys = keysByBlock.computeIfAbsent(block, ReservedKeys::of);
        for (String key : typed.members().keySet()) {
            if (!keys.contains(key)) {
                if (keys.contains(ReservedKeys.UNKNOWN_NAME) && !key.isEmpty()) {
                    return key;
                }
                throw new InvalidValueException(
                        "unknown field " + InputException.quote(key) + Spelling.suggestion(key, keys));
            }
        }
        return null;
    }

    private void field(Field field, int block, Members typed, Members outer, @Nullable String unknownKey) {
        Json value = typed.get(field.name());
        if (field.type() == FieldType.ORDER && typed.get(ReservedKeys.ORDER_HASH) != null) {
            if (!(typed.get(ReservedKeys.ORDER_HASH) instanceof Json.Scalar hash) || value != null) {
                throw new InvalidValueException("name the order by one order_id or by one order_hash");
            }
            field.putLong(buffer, block, names.order(hash.text()));
            return;
        }
        if (unknownKey != null && field.name().equals(ReservedKeys.UNKNOWN_NAME)) {
            value = Json.string(unknownKey);
        } else if (value == null && field.name().equals(ReservedKeys.SENDER)) {
            value = Json.string(Objects.requireNonNullElse(impliedSender(typed), defaultSender));
        } else if (value == null && ReservedKeys.isInherited(field)) {
            value = outer.get(field.name());
        }
        if (value != null) {
            fieldEncoder.put(field, block, value);
        } else if (field.optional()) {
            fieldEncoder.putAbsent(field, block);
        } else {
            throw missing();
        }
    }

    /** The owner of the subaccount that a command draws on, if it has one. */
    static @Nullable String impliedSender(Members typed) {
        String subaccount = typed.text(typed.get(ReservedKeys.SUBACCOUNT) == null ? "from" : ReservedKeys.SUBACCOUNT);
        return subaccount.isEmpty() ? null : FieldEncoder.owner(subaccount);
    }

    private void group(BlockLayout.Group group, Members outer, int depth) {
        List<Json> list = GroupShapes.items(group, outer.get(group.name()));
        groupHeader
                .wrap(buffer, claim(GroupSizeEncodingEncoder.ENCODED_LENGTH))
                .blockLength(group.item().length())
                .numInGroup(list.size());
        items += list.size();
        for (int i = 0; i < list.size() && items <= Templates.MAX_BATCH_ITEMS; i++) {
            try {
                block(group.item(), GroupShapes.object(list.get(i)), outer, depth);
            } catch (InvalidValueException e) {
                throw group.shape() == BlockLayout.Shape.OPTIONAL ? e : e.in(i);
            }
        }
    }

    private void data(BlockLayout.Data data, @Nullable Json value, int depth) {
        if (value == null) {
            throw missing();
        }
        if (!data.nested()) {
            throw new IllegalStateException("a command has no text of any length: " + data.name());
        }
        Members fields = GroupShapes.object(value);
        int length = claim(data.lengthSize());
        message(TextCommand.typeOf(fields), fields, depth + 1);
        buffer.putInt(length, end - length - data.lengthSize(), LITTLE_ENDIAN);
    }

    private int claim(int length) {
        int start = end;
        end += length;
        buffer.setMemory(start, length, (byte) 0);
        return start;
    }

    private static InvalidValueException missing() {
        return new InvalidValueException("this field is required, but missing");
    }
}
