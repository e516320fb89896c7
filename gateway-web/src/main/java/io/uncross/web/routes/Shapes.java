package io.uncross.web.routes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.web.json.JsonValues;

/** Writes the JSON Schemas that routes describe themselves with. */
public final class Shapes {
    private Shapes() {}

    /** An object whose fields are given as {@code name} for a text, or as {@code name:type}. */
    public static ObjectNode object(String... fields) {
        ObjectNode schema = of("object");
        ObjectNode properties = schema.putObject("properties");
        for (String field : fields) {
            String[] parts = field.split(":", -1);
            properties.set(parts[0], of(parts.length == 1 ? "string" : parts[1]));
        }
        return schema;
    }

    /** A type of JSON, or {@code decimal} for an amount, or {@code time}. */
    static ObjectNode of(String type) {
        ObjectNode schema = JsonValues.object();
        return switch (type) {
            case "decimal" -> schema.put("type", "string").put("format", "decimal");
            case "time" -> schema.put("type", "integer").put("format", "unix-time");
            default -> schema.put("type", type);
        };
    }

    static ObjectNode with(ObjectNode object, String field, ObjectNode schema) {
        object.withObjectProperty("properties").set(field, schema);
        return object;
    }

    static ObjectNode list(ObjectNode item) {
        return of("array").set("items", item);
    }

    static ObjectNode page(String name, ObjectNode row) {
        ObjectNode next = JsonValues.object().put("description", "The cursor of the next page; null on the last.");
        next.putArray("type").add("string").add("null");
        return with(with(object(), name, list(row)), "next", next);
    }

    static ObjectNode reference(String name) {
        return JsonValues.object().put("$ref", "#/components/schemas/" + name);
    }
}
