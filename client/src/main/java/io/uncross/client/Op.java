package io.uncross.client;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.uncross.protocol.text.TextCommand;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;

/** Puts a command together in its text form, so that the typed helpers and JSON lines take one way to the wire. */
final class Op {
    private final Map<String, String> fields = new LinkedHashMap<>();

    Op(String op) {
        with("op", op);
    }

    Op with(String field, String value) {
        fields.put(field, '"' + new String(JsonStringEncoder.getInstance().quoteAsString(value)) + '"');
        return this;
    }

    Op with(String field, BigDecimal value) {
        return with(field, value.toString());
    }

    Op with(Map<String, String> values) {
        values.forEach(this::with);
        return this;
    }

    TextCommand toCommand() {
        StringJoiner json = new StringJoiner(",", "{", "}");
        fields.forEach((field, value) -> json.add('"' + field + "\":" + value));
        return TextCommand.parse(json.toString());
    }
}
