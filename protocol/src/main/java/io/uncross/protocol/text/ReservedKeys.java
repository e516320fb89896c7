package io.uncross.protocol.text;

import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.Field;
import io.uncross.protocol.schema.FieldType;
import java.util.HashSet;
import java.util.Set;

/** The keys that the text form gives a meaning of its own. */
final class ReservedKeys {
    static final String SENDER = "sender";
    static final String SUBACCOUNT = "subaccount";
    static final String MARKET = "market";

    /** Stands in for a field of the type {@link FieldType#ORDER}. */
    static final String ORDER_HASH = "order_hash";

    /** A message with this field takes any key, and carries the first that it lacks to the engine. */
    static final String UNKNOWN_NAME = "unknown_name";

    private ReservedKeys() {}

    /** Whether an item that leaves this field out takes it from its command. */
    static boolean isInherited(Field field) {
        return field.name().equals(SUBACCOUNT) || field.name().equals(MARKET);
    }

    /** Every key that the object of a block may have. Only that of a whole message has a sender, and so an op. */
    static Set<String> of(BlockLayout block) {
        Set<String> keys = new HashSet<>();
        for (Field field : block.fields()) {
            keys.add(field.name());
            if (field.type() == FieldType.ORDER) {
                keys.add(ORDER_HASH);
            }
        }
        if (keys.contains(SENDER)) {
            keys.add(TextCommand.OP);
        }
        for (BlockLayout.Group group : block.groups()) {
            keys.add(group.name());
            if (group.shape() == BlockLayout.Shape.OBJECTS) {
                group.item().fields().stream()
                        .filter(ReservedKeys::isInherited)
                        .forEach(field -> keys.add(field.name()));
            }
        }
        block.data().forEach(data -> keys.add(data.name()));
        return keys;
    }
}
