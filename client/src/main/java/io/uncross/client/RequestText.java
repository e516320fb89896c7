package io.uncross.client;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.text.TextCommand;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A typed request as a line of a command file. It is made only when something is wrong with the request, so that the
 * caller is told in the same words as the author of such a line. An argument that is null is left out.
 */
final class RequestText {
    private final StringJoiner json = new StringJoiner(",", "{", "}");
    private final String account;

    private RequestText(String account) {
        this.account = account;
    }

    static TextCommand of(TypedRequest request, MessageType type, String account) {
        RequestText text = new RequestText(account).text("op", type.name());
        request.describe(text);
        return TextCommand.parse(text.json.toString());
    }

    RequestText text(String field, @Nullable String value) {
        if (value != null) {
            String escaped = new String(JsonStringEncoder.getInstance().quoteAsString(value));
            json.add('"' + field + "\":\"" + escaped + '"');
        }
        return this;
    }

    RequestText number(String field, @Nullable Number value) {
        return value == null ? this : text(field, value.toString());
    }

    RequestText word(String field, @Nullable Enum<?> value) {
        return value == null ? this : text(field, value.name().toLowerCase(Locale.ROOT));
    }

    RequestText subaccount(String field, long number) {
        return text(field, account + "/" + number);
    }
}
