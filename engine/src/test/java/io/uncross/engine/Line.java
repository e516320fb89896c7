package io.uncross.engine;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;

/** Builds one command of a command file. */
final class Line {
    private static final ObjectMapper JSON = new ObjectMapper();

    final ObjectNode fields = JSON.createObjectNode();

    static Line op(String op) {
        return new Line().with("op", op);
    }

    /** A null value leaves the field out. */
    Line with(String field, Object value) {
        if (value instanceof Line nested) {
            fields.set(field, nested.fields);
        } else if (value instanceof List<?> items) {
            fields.set(
                    field,
                    JSON.valueToTree(items.stream()
                            .map(item -> item instanceof Line line ? line.fields : item)
                            .toList()));
        } else if (value instanceof BigDecimal number) {
            fields.put(field, number.stripTrailingZeros().toPlainString());
        } else if (value != null) {
            fields.set(field, JSON.valueToTree(value));
        }
        return this;
    }

    Line as(String op) {
        return with("op", op);
    }

    Line without(String... names) {
        fields.remove(List.of(names));
        return this;
    }

    Line copy() {
        Line copy = new Line();
        copy.fields.setAll(fields.deepCopy());
        return copy;
    }

    String text(String field) {
        return fields.path(field).asText();
    }

    @Override
    public String toString() {
        return fields.toString();
    }
}
