package io.uncross.protocol.schema;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GroupSizeEncodingDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.schema.BlockLayout.Data;
import io.uncross.protocol.schema.BlockLayout.Shape;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Checks the framing of bytes from outside, which the decoders and the engine take on trust: the header, every length
 * and count, the values of enums, and that text is UTF-8 padded with zeros. The values are for the engine to judge.
 * A message may be of any version of the schema up to this release's, and must have that version's lengths.
 *
 * <p>It allocates nothing. An instance serves one thread.
 */
public final class MessageValidator {
    /** How many messages may lie one inside the other, not counting an envelope. */
    public static final int MAX_DEPTH = 3;

    /** What the bytes turned out to be. */
    public enum Verdict {
        VALID,
        /** Well formed, but past a limit of {@link Templates}. It deserves the answer {@code limit_exceeded}. */
        TOO_LARGE,
        MALFORMED
    }

    private static final int MALFORMED = -1;

    /** By template id, and then by version. Null for a version from before the message. */
    private final Int2ObjectHashMap<@Nullable Checks[]> checksByTemplateId = new Int2ObjectHashMap<>();

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final GroupSizeEncodingDecoder groupHeader = new GroupSizeEncodingDecoder();
    private int items;
    private boolean tooLong;

    public MessageValidator() {
        this(Schema.get());
    }

    MessageValidator(Schema schema) {
        for (MessageType message : schema.messages()) {
            @Nullable Checks[] byVersion = new Checks[schema.version() + 1];
            for (int version = message.since(); version < byVersion.length; version++) {
                byVersion[version] = new Checks(message.body(), version, false);
            }
            checksByTemplateId.put(message.templateId(), byVersion);
        }
    }

    /** Whether the bytes are exactly one command or query, bare or in an envelope, that the engine may be given. */
    public boolean isValid(DirectBuffer buffer, int offset, int length) {
        return check(buffer, offset, length) == Verdict.VALID;
    }

    /** As {@link #isValid}, but tells a request that is too large from one that is malformed. */
    public Verdict check(DirectBuffer buffer, int offset, int length) {
        if (!isWellFormed(buffer, offset, length) || !isRequest(Templates.templateId(buffer, offset))) {
            return Verdict.MALFORMED;
        }
        return tooLong || items > Templates.MAX_BATCH_ITEMS ? Verdict.TOO_LARGE : Verdict.VALID;
    }

    /** Whether the bytes are exactly one message of the schema, of any role and size. */
    public boolean isWellFormed(DirectBuffer buffer, int offset, int length) {
        items = 0;
        tooLong = false;
        return offset >= 0
                && length >= 0
                && length <= buffer.capacity() - offset
                && message(buffer, offset, offset + length, 0);
    }

    private boolean message(DirectBuffer buffer, int start, int end, int depth) {
        if (end - start < MessageHeaderDecoder.ENCODED_LENGTH || depth >= MAX_DEPTH) {
            return false;
        }
        header.wrap(buffer, start);
        int templateId = header.templateId();
        @Nullable Checks[] byVersion = checksByTemplateId.get(templateId);
        Checks checks = byVersion == null || header.version() >= byVersion.length ? null : byVersion[header.version()];
        if (checks == null
                || header.schemaId() != MessageHeaderDecoder.SCHEMA_ID
                || header.blockLength() != checks.length) {
            return false;
        }
        tooLong |= end - start > Templates.MAX_COMMAND_LENGTH && !Templates.isEnvelope(templateId);
        return block(checks, buffer, start + MessageHeaderDecoder.ENCODED_LENGTH, end, templateId, depth) == end;
    }

    /** Returns where the block and all that belongs to it ends. */
    private int block(Checks checks, DirectBuffer buffer, int start, int end, int templateId, int depth) {
        if (checks.length > end - start || !checks.fieldsAreValid(buffer, start)) {
            return MALFORMED;
        }
        int at = start + checks.length;
        for (int i = 0; i < checks.groups.length && at != MALFORMED; i++) {
            at = group(checks.groups[i], buffer, at, end, templateId, depth);
        }
        for (int i = 0; i < checks.data.length && at != MALFORMED; i++) {
            at = data(checks.data[i], buffer, at, end, templateId, depth);
        }
        return at;
    }

    private int group(Checks item, DirectBuffer buffer, int start, int end, int templateId, int depth) {
        if (end - start < GroupSizeEncodingDecoder.ENCODED_LENGTH) {
            return MALFORMED;
        }
        int count = groupHeader.wrap(buffer, start).numInGroup();
        if (groupHeader.blockLength() != item.length || (item.single && count > 1)) {
            return MALFORMED;
        }
        items += count;
        int at = start + GroupSizeEncodingDecoder.ENCODED_LENGTH;
        for (int i = 0; i < count && at != MALFORMED; i++) {
            at = block(item, buffer, at, end, templateId, depth);
        }
        return at;
    }

    private int data(Data data, DirectBuffer buffer, int start, int end, int templateId, int depth) {
        int at = start + data.lengthSize();
        if (at > end) {
            return MALFORMED;
        }
        int length = data.length(buffer, start);
        if (length < 0 || length > end - at) {
            return MALFORMED;
        }
        boolean valid = data.nested()
                ? length >= MessageHeaderDecoder.ENCODED_LENGTH
                        && mayHold(templateId, Templates.templateId(buffer, at))
                        && message(buffer, at, at + length, Templates.isEnvelope(templateId) ? depth : depth + 1)
                : Utf8.isText(buffer, at, at + length);
        return valid ? at + length : MALFORMED;
    }

    private static boolean isRequest(int templateId) {
        return Templates.isCommand(templateId) || Templates.isQuery(templateId);
    }

    /** A command's envelope is journaled and a query's is not, so neither may hold the other's kind. */
    private static boolean mayHold(int outer, int inner) {
        return isRequest(inner)
                && !Templates.isEnvelope(inner)
                && (!Templates.isEnvelope(outer) || Templates.isQuery(outer) == Templates.isQuery(inner));
    }

    /** The few fields of a block that can be malformed, in arrays. */
    private static final class Checks {
        final int length;
        final boolean single;
        final Checks[] groups;
        final Data[] data;
        private final Field[] texts;
        private final int[] enumOffsets;
        private final boolean[][] enumValues;

        Checks(BlockLayout block, int version, boolean single) {
            this.length = block.lengthIn(version);
            this.single = single;
            groups = block.groups().stream()
                    .map(group -> new Checks(group.item(), version, group.shape() == Shape.OPTIONAL))
                    .toArray(Checks[]::new);
            data = block.data().toArray(Data[]::new);
            texts = block.fields().stream()
                    .filter(field -> field.since() <= version)
                    .filter(field -> field.type() == FieldType.TEXT || field.type() == FieldType.REFERENCE)
                    .toArray(Field[]::new);
            Field[] enums = block.fields().stream()
                    .filter(field -> field.since() <= version && !field.words().isEmpty())
                    .toArray(Field[]::new);
            enumOffsets = new int[enums.length];
            enumValues = new boolean[enums.length][1 << Byte.SIZE];
            for (int i = 0; i < enums.length; i++) {
                enumOffsets[i] = enums[i].offset();
                for (int value : enums[i].words().values()) {
                    enumValues[i][value] = true;
                }
            }
        }

        boolean fieldsAreValid(DirectBuffer buffer, int block) {
            for (int i = 0; i < enumOffsets.length; i++) {
                if (!enumValues[i][Byte.toUnsignedInt(buffer.getByte(block + enumOffsets[i]))]) {
                    return false;
                }
            }
            for (Field text : texts) {
                if (!Utf8.isPadded(buffer, block + text.offset(), text.size())) {
                    return false;
                }
            }
            return true;
        }
    }
}
