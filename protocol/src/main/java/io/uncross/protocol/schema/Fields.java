package io.uncross.protocol.schema;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GroupSizeEncodingDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.agrona.DirectBuffer;

/** Visits the fields of a well-formed message, also those in its groups and in the messages that it holds. */
public final class Fields {
    private Fields() {}

    /** Gives the visitor each field, with the offset of its first byte. */
    public static void forEach(DirectBuffer buffer, int offset, ObjIntConsumer<Field> visitor) {
        MessageType type = Objects.requireNonNull(Schema.get().message(Templates.templateId(buffer, offset)));
        int version = new MessageHeaderDecoder().wrap(buffer, offset).version();
        visit(type.body(), version, buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH, visitor);
    }

    /** Returns where the block and all that belongs to it ends. */
    private static int visit(
            BlockLayout block, int version, DirectBuffer buffer, int start, ObjIntConsumer<Field> visitor) {
        block.fields().stream()
                .filter(field -> field.since() <= version)
                .forEach(field -> visitor.accept(field, start + field.offset()));
        int at = start + block.lengthIn(version);
        for (BlockLayout.Group group : block.groups()) {
            int count = new GroupSizeEncodingDecoder().wrap(buffer, at).numInGroup();
            at += GroupSizeEncodingDecoder.ENCODED_LENGTH;
            for (int i = 0; i < count; i++) {
                at = visit(group.item(), version, buffer, at, visitor);
            }
        }
        for (BlockLayout.Data data : block.data()) {
            if (data.nested()) {
                forEach(buffer, at + data.lengthSize(), visitor);
            }
            at += data.lengthSize() + data.length(buffer, at);
        }
        return at;
    }
}
