package io.uncross.replay;

import io.uncross.protocol.sbe.GroupSizeEncodingDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.Field;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;

/**
 * One block of fields in a command: its body, an item of one of its lists, or the same of a command within it.
 *
 * @param list the name of the item's list, or empty for a body
 * @param length of the block, which lacks the fields of later versions than its own
 */
public record CommandPart(String list, int index, BlockLayout layout, int offset, int length) {
    /** Goes through the parts of a well-formed command by the schema, so that it knows every command. */
    public static void forEach(DirectBuffer buffer, int offset, Consumer<CommandPart> action) {
        MessageHeaderDecoder header = new MessageHeaderDecoder().wrap(buffer, offset);
        MessageType type = Schema.get().message(header.templateId());
        if (type != null) {
            new CommandPart("", 0, type.body(), offset + MessageHeaderDecoder.ENCODED_LENGTH, header.blockLength())
                    .visit(buffer, action);
        }
    }

    public boolean has(Field field) {
        return field.offset() < length;
    }

    /** Returns where the block and all that belongs to it ends. */
    private int visit(DirectBuffer buffer, Consumer<CommandPart> action) {
        action.accept(this);
        int at = offset + length;
        for (BlockLayout.Group group : layout.groups()) {
            GroupSizeEncodingDecoder size = new GroupSizeEncodingDecoder().wrap(buffer, at);
            at += GroupSizeEncodingDecoder.ENCODED_LENGTH;
            for (int item = 0; item < size.numInGroup(); item++) {
                at = new CommandPart(group.name(), item, group.item(), at, size.blockLength()).visit(buffer, action);
            }
        }
        for (BlockLayout.Data data : layout.data()) {
            if (data.nested()) {
                forEach(buffer, at + data.lengthSize(), action);
            }
            at += data.lengthSize() + data.length(buffer, at);
        }
        return at;
    }
}
