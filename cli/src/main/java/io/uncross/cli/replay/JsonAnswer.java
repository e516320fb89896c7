package io.uncross.cli.replay;

import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.uncross.replay.TextForms;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes one JSON object on one line, as it goes. Amounts are exact, and so are strings. */
final class JsonAnswer {
    @FunctionalInterface
    private interface GeneratorCall {
        void run() throws IOException;
    }

    private final JsonGenerator json;

    JsonAnswer(OutputStream out) throws IOException {
        json = new JsonFactoryBuilder()
                .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                .build()
                .createGenerator(out);
        json.writeStartObject();
    }

    JsonAnswer text(String key, String value) {
        return call(() -> json.writeStringField(key, value));
    }

    JsonAnswer number(String key, long value) {
        return call(() -> json.writeNumberField(key, value));
    }

    JsonAnswer flag(String key, boolean value) {
        return call(() -> json.writeBooleanField(key, value));
    }

    /** Null is left out. */
    JsonAnswer amount(String key, @Nullable BigDecimal value) {
        return value == null ? this : text(key, TextForms.plain(value));
    }

    JsonAnswer moment(long block, long time) {
        return number("time", time).text("utc", TextForms.utc(block, time)).number("block", block);
    }

    JsonAnswer object(String key, Runnable members) {
        return call(() -> json.writeFieldName(key)).item(members);
    }

    /** A list with an object for each item. */
    <T> JsonAnswer list(String key, List<T> items, Consumer<T> members) {
        beginList(key);
        items.forEach(item -> item(() -> members.accept(item)));
        return endList();
    }

    JsonAnswer beginList(String key) {
        return call(() -> json.writeArrayFieldStart(key));
    }

    JsonAnswer item(Runnable members) {
        call(json::writeStartObject);
        members.run();
        return call(json::writeEndObject);
    }

    JsonAnswer endList() {
        return call(json::writeEndArray);
    }

    void finish() throws IOException {
        json.writeEndObject();
        json.writeRaw('\n');
        json.flush();
    }

    private JsonAnswer call(GeneratorCall call) {
        try {
            call.run();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
