package io.uncross.protocol.schema;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.uncross.protocol.sbe.GroupSizeEncodingDecoder;
import io.uncross.protocol.sbe.GroupSizeEncodingEncoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import java.util.BitSet;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Tells which version of the schema a well-formed message needs, and writes it as an earlier version has it.
 *
 * <p>Only {@link #whatIsNewerThan} allocates. An instance serves one thread.
 */
public final class MessageTranslator {
    private static final int HEADER = MessageHeaderDecoder.ENCODED_LENGTH;
    private static final int GROUP_HEADER = GroupSizeEncodingDecoder.ENCODED_LENGTH;

    private final Schema schema;

    /** By template id: whether the message can say more than its header's version has, by a value or a nested message. */
    private final BitSet mayExceedHeaderVersion = new BitSet();

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final MessageHeaderEncoder headerOut = new MessageHeaderEncoder();
    private final GroupSizeEncodingDecoder groupHeader = new GroupSizeEncodingDecoder();
    private final GroupSizeEncodingEncoder groupHeaderOut = new GroupSizeEncodingEncoder();
    private final ExpandableArrayBuffer out = new ExpandableArrayBuffer(4096);
    private final NewestPart scratch = new NewestPart();
    private int end;

    /** The part of a message that came with the latest version: the message itself, a field, or a field's value. */
    private static final class NewestPart {
        int since;

        @Nullable
        MessageType message;

        @Nullable
        Field field;

        Field.@Nullable LaterValue value;

        void note(int version, MessageType inMessage, @Nullable Field inField, Field.@Nullable LaterValue ofField) {
            if (version > since) {
                since = version;
                message = inMessage;
                field = inField;
                value = ofField;
            }
        }

        String describe() {
            String name = requireNonNull(message).name();
            if (field == null) {
                return name;
            }
            String where = "the field " + field.name() + " of " + name;
            return value == null ? where : "the value " + field.word(value.value()) + " in " + where;
        }
    }

    public MessageTranslator() {
        this(Schema.get());
    }

    MessageTranslator(Schema schema) {
        this.schema = schema;
        for (MessageType type : schema.messages()) {
            boolean nests = type.body().data().stream().anyMatch(BlockLayout.Data::nested);
            boolean hasLaterValues = type.body()
                    .allFields()
                    .anyMatch(field -> !field.laterValues().isEmpty());
            mayExceedHeaderVersion.set(type.templateId(), nests || hasLaterValues);
        }
    }

    /**
     * The lowest version that carries all that the message says. A field that is left out says nothing. A raise of the
     * rules needs the version that those rules came with.
     */
    public int requiredVersion(DirectBuffer buffer, int offset) {
        long rules = RulesVersions.askedByOperator(buffer, offset);
        return Math.max(RulesVersions.schemaOf(rules), findNewestPart(buffer, offset, false).since);
    }

    /** Whether a reader of that version can take these very bytes. For most messages the header tells. */
    public boolean isReadableIn(int version, DirectBuffer buffer, int offset) {
        if (header.wrap(buffer, offset).version() > version) {
            return false;
        }
        if (version >= schema.version() || !mayExceedHeaderVersion.get(header.templateId())) {
            return true;
        }
        return findNewestPart(buffer, offset, true).since <= version;
    }

    /** Names a part of the message that the version lacks, as in "the field reference of fund". Empty if there is none. */
    public String whatIsNewerThan(int version, DirectBuffer buffer, int offset) {
        long rules = RulesVersions.askedByOperator(buffer, offset);
        if (RulesVersions.schemaOf(rules) > version) {
            return "rules version " + rules;
        }
        NewestPart newest = findNewestPart(buffer, offset, false);
        return newest.since > version ? newest.describe() : "";
    }

    /**
     * Writes the message at the start of {@link #buffer()}, without the fields that the version lacks, and with the
     * fallback for each value that it lacks.
     *
     * @return the length, or 0 if the version lacks the message, or one inside it
     */
    public int translate(int version, DirectBuffer buffer, int offset) {
        end = 0;
        return copy(buffer, offset, version, version) ? end : 0;
    }

    /** As {@link #translate}, but to the fields that the message was first released with. Their values stay. */
    public int translateToFirstForm(DirectBuffer buffer, int offset) {
        end = 0;
        copy(buffer, offset, typeAt(buffer, offset).since(), schema.version());
        return end;
    }

    /** Holds the latest translation, in an array. */
    public DirectBuffer buffer() {
        return out;
    }

    /** The result is valid until the next call. */
    private NewestPart findNewestPart(DirectBuffer buffer, int offset, boolean headersCount) {
        scratch.since = 0;
        inspect(buffer, offset, headersCount, scratch);
        return scratch;
    }

    private void inspect(DirectBuffer buffer, int offset, boolean headersCount, NewestPart newest) {
        MessageType type = typeAt(buffer, offset);
        newest.note(headersCount ? header.version() : type.since(), type, null, null);
        int at = inspect(type, type.body(), header.blockLength(), buffer, offset + HEADER, newest);
        for (int i = 0; i < type.body().data().size(); i++) {
            BlockLayout.Data data = type.body().data().get(i);
            if (data.nested()) {
                inspect(buffer, at + data.lengthSize(), headersCount, newest);
            }
            at += data.lengthSize() + data.length(buffer, at);
        }
    }

    /** Returns where the block's fields and groups end. */
    private int inspect(
            MessageType type, BlockLayout block, int length, DirectBuffer buffer, int start, NewestPart newest) {
        for (int i = 0; i < block.fields().size() && block.fields().get(i).offset() < length; i++) {
            Field field = block.fields().get(i);
            if (field.since() > 0 && !field.isAbsent(buffer, start)) {
                newest.note(field.since(), type, field, null);
            }
            Field.LaterValue value =
                    field.laterValues().isEmpty() ? null : field.laterValue(field.getLong(buffer, start));
            if (value != null) {
                newest.note(value.since(), type, field, value);
            }
        }
        int at = start + length;
        for (int i = 0; i < block.groups().size(); i++) {
            int count = groupHeader.wrap(buffer, at).numInGroup();
            int itemLength = groupHeader.blockLength();
            at += GROUP_HEADER;
            for (int item = 0; item < count; item++) {
                at = inspect(type, block.groups().get(i).item(), itemLength, buffer, at, newest);
            }
        }
        return at;
    }

    /** Returns false if the version of the fields lacks the message. */
    private boolean copy(DirectBuffer buffer, int offset, int fieldsVersion, int valuesVersion) {
        MessageType type = typeAt(buffer, offset);
        if (type.since() > fieldsVersion) {
            return false;
        }
        int sentVersion = header.version();
        int version = Math.min(sentVersion, fieldsVersion);
        headerOut
                .wrap(out, claim(HEADER))
                .blockLength(type.body().lengthIn(version))
                .templateId(type.templateId())
                .schemaId(MessageHeaderEncoder.SCHEMA_ID)
                .version(version);
        int at = copy(type.body(), buffer, offset + HEADER, sentVersion, version, valuesVersion);
        for (int i = 0; i < type.body().data().size(); i++) {
            BlockLayout.Data data = type.body().data().get(i);
            int size = data.lengthSize() + data.length(buffer, at);
            if (data.nested()) {
                int prefix = claim(data.lengthSize());
                if (!copy(buffer, at + data.lengthSize(), fieldsVersion, valuesVersion)) {
                    return false;
                }
                out.putInt(prefix, end - prefix - data.lengthSize(), LITTLE_ENDIAN);
            } else {
                out.putBytes(claim(size), buffer, at, size);
            }
            at += size;
        }
        return true;
    }

    /** Returns where the block's fields and groups end in the source. */
    private int copy(
            BlockLayout block, DirectBuffer buffer, int start, int sentVersion, int version, int valuesVersion) {
        int length = block.lengthIn(version);
        int target = claim(length);
        out.putBytes(target, buffer, start, length);
        for (int i = 0; i < block.fields().size() && block.fields().get(i).since() <= version; i++) {
            fallBack(block.fields().get(i), target, valuesVersion);
        }
        int at = start + block.lengthIn(sentVersion);
        for (int i = 0; i < block.groups().size(); i++) {
            BlockLayout item = block.groups().get(i).item();
            int count = groupHeader.wrap(buffer, at).numInGroup();
            groupHeaderOut
                    .wrap(out, claim(GROUP_HEADER))
                    .blockLength(item.lengthIn(version))
                    .numInGroup(count);
            at += GROUP_HEADER;
            for (int left = count; left > 0; left--) {
                at = copy(item, buffer, at, sentVersion, version, valuesVersion);
            }
        }
        return at;
    }

    /** A fallback may itself be too new, and have one. */
    private void fallBack(Field field, int block, int version) {
        Field.LaterValue value = field.laterValues().isEmpty() ? null : field.laterValue(field.getLong(out, block));
        while (value != null && value.since() > version) {
            field.putLong(out, block, value.fallback());
            value = field.laterValue(value.fallback());
        }
    }

    /** Leaves the header's decoder on the message. */
    private MessageType typeAt(DirectBuffer buffer, int offset) {
        return requireNonNull(schema.message(header.wrap(buffer, offset).templateId()));
    }

    private int claim(int length) {
        end += length;
        return end - length;
    }
}
