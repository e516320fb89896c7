package io.uncross.protocol.schema;

import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** The body of a message, or one item of a group: fields in {@code length} bytes, then groups, then data. */
public record BlockLayout(int length, List<Field> fields, List<Group> groups, List<Data> data) {
    /** A repeating group. */
    public record Group(String name, Shape shape, BlockLayout item) {}

    /** How the text form writes a group. */
    public enum Shape {
        /** A list of objects. */
        OBJECTS,
        /** A list of the values of its one field. */
        LIST,
        /** An object, keyed by the first field. */
        MAP,
        /** One object, or nothing. */
        OPTIONAL
    }

    /** Bytes of any length: a whole message after a 32-bit length if nested, else UTF-8 after a 16-bit one. */
    public record Data(String name, boolean nested) {
        public int lengthSize() {
            return nested ? Integer.BYTES : Short.BYTES;
        }

        /** Reads the length that comes before the bytes. */
        public int length(DirectBuffer buffer, int at) {
            return nested
                    ? buffer.getInt(at, ByteOrder.LITTLE_ENDIAN)
                    : Short.toUnsignedInt(buffer.getShort(at, ByteOrder.LITTLE_ENDIAN));
        }
    }

    public @Nullable Field field(String name) {
        for (Field field : fields) {
            if (field.name().equals(name)) {
                return field;
            }
        }
        return null;
    }

    /** The length of the fields that a version of the schema has. */
    public int lengthIn(int version) {
        int end = length;
        for (int i = fields.size() - 1; i >= 0 && fields.get(i).since() > version; i--) {
            end = fields.get(i).offset();
        }
        return end;
    }

    /** Its own fields, and those of its groups. */
    public Stream<Field> allFields() {
        return Stream.concat(fields.stream(), groups.stream().flatMap(group -> group.item.allFields()));
    }
}
