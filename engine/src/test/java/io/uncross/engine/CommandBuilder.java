package io.uncross.engine;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;

/** Builds one command of a command file. */
final class CommandBuilder {
    private static final ObjectMapper JSON = new ObjectMapper();

    final ObjectNode fields = JSON.createObjectNode();

    static CommandBuilder op(String op) {
        return new CommandBuilder().with("op", op);
    }

    /** A null value leaves the field out. */
    CommandBuilder with(String field, Object value) {
        if (value instanceof CommandBuilder nested) {
            fields.set(field, nested.fields);
        } else if (value instanceof List<?> items) {
            fields.set(
                    field,
                    JSON.valueToTree(items.stream()
                            .map(item -> item instanceof CommandBuilder line ? line.fields : item)
                            .toList()));
        } else if (value instanceof BigDecimal number) {
            fields.put(field, number.stripTrailingZeros().toPlainString());
        } else if (value != null) {
            fields.set(field, JSON.valueToTree(value));
        }
        return this;
    }

    CommandBuilder as(String op) {
        return with("op", op);
    }

    CommandBuilder without(String... names) {
        fields.remove(List.of(names));
        return this;
    }

    CommandBuilder copy() {
        CommandBuilder copy = new CommandBuilder();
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
