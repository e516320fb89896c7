package io.uncross.perf.harness;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** The members of a JSON object, in order. */
public final class JsonResult {
    private static final MathContext PRECISION = new MathContext(5);

    private final List<Member> members = new ArrayList<>();

    private interface Member {
        void writeTo(JsonGenerator json) throws IOException;
    }

    public JsonResult put(String key, long value) {
        return add(json -> json.writeNumberField(key, value));
    }

    /** What could not be measured is NaN, and is written as null. */
    public JsonResult put(String key, double value) {
        if (!Double.isFinite(value)) {
            return add(json -> json.writeNullField(key));
        }
        String digits = new BigDecimal(value, PRECISION).toPlainString();
        return add(json -> {
            json.writeFieldName(key);
            json.writeNumber(digits);
        });
    }

    public JsonResult put(String key, boolean value) {
        return add(json -> json.writeBooleanField(key, value));
    }

    public JsonResult put(String key, String value) {
        return add(json -> json.writeStringField(key, value));
    }

    public JsonResult put(String key, List<String> values) {
        return add(json -> {
            json.writeFieldName(key);
            json.writeArray(values.toArray(String[]::new), 0, values.size());
        });
    }

    /** Adds an object, for the caller to fill. */
    public JsonResult object(String key) {
        JsonResult inner = new JsonResult();
        add(json -> {
            json.writeFieldName(key);
            inner.writeTo(json);
        });
        return inner;
    }

    String toJson() {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            writeTo(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private JsonResult add(Member member) {
        members.add(member);
        return this;
    }

    private void writeTo(JsonGenerator json) throws IOException {
        json.writeStartObject();
        for (Member member : members) {
            member.writeTo(json);
        }
        json.writeEndObject();
    }
}
