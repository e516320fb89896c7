package io.uncross.web.routes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.Field;
import io.uncross.protocol.schema.FieldType;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import io.uncross.web.json.JsonValues;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** The JSON Schemas of the text form of commands, queries and events, made from the SBE schema. */
final class MessageShapes {
    private static final String PROPERTIES = "properties";
    /** The text form fills these in where they are left out. */
    private static final Set<String> IMPLIED = Set.of("sender", "unknown_name");

    private static final Set<String> INHERITED = Set.of("subaccount", "market");

    private MessageShapes() {}

    static ObjectNode request(MessageType type) {
        return message(type, "op");
    }

    static ObjectNode event(MessageType type) {
        return message(type, "event");
    }

    /** The fields of an event under some of their names, for a route that reshapes it. */
    static ObjectNode fieldsOf(int templateId, String... without) {
        ObjectNode schema =
                block(Objects.requireNonNull(Schema.get().message(templateId)).body(), Set.of());
        schema.withObjectProperty(PROPERTIES).remove(List.of(without));
        return schema.without("required");
    }

    private static ObjectNode message(MessageType type, String nameKey) {
        ObjectNode schema = block(type.body(), IMPLIED).put("description", type.description());
        ObjectNode properties =
                JsonValues.object().set(nameKey, Shapes.of("string").put("const", type.name()));
        schema.set(PROPERTIES, properties.setAll(schema.withObjectProperty(PROPERTIES)));
        schema.withArrayProperty("required").insert(0, nameKey);
        return schema;
    }

    private static ObjectNode block(BlockLayout block, Set<String> implied) {
        ObjectNode schema = Shapes.object();
        for (Field field : block.fields()) {
            // The owner of a place of money is an id on the wire and a name in the text, and a pool has none.
            boolean owner = field.name().endsWith("owner") && field.type() == FieldType.INTEGER;
            Shapes.with(schema, field.name(), owner ? Shapes.of("string") : field(field));
            if (field.type() == FieldType.ORDER) {
                Shapes.with(schema, "order_hash", Shapes.of("string"));
            }
            if (!field.optional() && !owner && !implied.contains(field.name())) {
                schema.withArrayProperty("required").add(field.name());
            }
        }
        for (BlockLayout.Group group : block.groups()) {
            Shapes.with(schema, group.name(), group(group));
            for (Field field : group.item().fields()) {
                if (group.shape() == BlockLayout.Shape.OBJECTS && INHERITED.contains(field.name())) {
                    schema.withObjectProperty(PROPERTIES).putIfAbsent(field.name(), field(field));
                }
            }
        }
        for (BlockLayout.Data data : block.data()) {
            Shapes.with(schema, data.name(), data.nested() ? Shapes.reference("Command") : Shapes.of("string"));
            schema.withArrayProperty("required").add(data.name());
        }
        return schema;
    }

    private static ObjectNode group(BlockLayout.Group group) {
        List<Field> fields = group.item().fields();
        return switch (group.shape()) {
            case OBJECTS -> Shapes.list(block(group.item(), INHERITED));
            case OPTIONAL -> block(group.item(), INHERITED);
            case LIST -> Shapes.list(field(fields.get(0)));
            case MAP -> {
                String key = fields.get(0).name();
                ObjectNode value = fields.size() == 2 ? field(fields.get(1)) : block(group.item(), Set.of(key));
                if (value.has(PROPERTIES)) {
                    value.withObjectProperty(PROPERTIES).remove(key);
                }
                yield Shapes.of("object")
                        .put("description", "Keyed by " + key + ".")
                        .set("additionalProperties", value);
            }
        };
    }

    private static ObjectNode field(Field field) {
        return switch (field.type()) {
            case INTEGER, ORDER -> Shapes.of("integer");
            case TIME -> Shapes.of("time");
            case DECIMAL -> Shapes.of("decimal");
            case BOOLEAN -> Shapes.of("boolean");
            case TEXT, REFERENCE -> Shapes.of("string");
            case HASH, BYTES -> Shapes.of("string").put("format", "hex");
            case ACCOUNT, SUBACCOUNT, DENOM, MARKET ->
                Shapes.of("string").put("format", field.type().name().toLowerCase(Locale.ROOT));
            case WORD -> {
                ObjectNode schema = Shapes.of("string");
                field.words().keySet().stream()
                        .filter(word -> !word.equals(Field.NONE) && !word.equals(Field.UNRECOGNISED))
                        .forEach(schema.putArray("enum")::add);
                yield schema;
            }
        };
    }
}
