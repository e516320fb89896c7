package io.uncross.client;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.text.TextCommand;
import java.time.Instant;
import java.util.Collection;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A typed call as a line of a command file. The calls of a {@link TypedRequest} need it only when something is wrong, so that
 * the caller is told in the same words as the author of such a line. Rarer calls always go this way. An argument that is null
 * is left out.
 */
final class RequestText {
    private final StringJoiner json = new StringJoiner(",", "{", "}");
    private final String account;

    /** The account is the one whose subaccounts the request names by number. */
    RequestText(String account) {
        this.account = account;
    }

    static TextCommand of(TypedRequest request, MessageType type, String account) {
        RequestText text = new RequestText(account).text("op", type.name());
        request.describe(text);
        return text.toCommand();
    }

    TextCommand toCommand() {
        return TextCommand.parse(json.toString());
    }

    RequestText text(String field, @Nullable String value) {
        return value == null ? this : json(field, quote(value));
    }

    RequestText number(String field, @Nullable Number value) {
        return value == null ? this : text(field, value.toString());
    }

    RequestText word(String field, @Nullable Enum<?> value) {
        return value == null ? this : text(field, value.name().toLowerCase(Locale.ROOT));
    }

    RequestText time(String field, @Nullable Instant value) {
        return value == null ? this : number(field, value.getEpochSecond());
    }

    RequestText subaccount(String field, @Nullable Long number) {
        return number == null ? this : text(field, account + "/" + number);
    }

    RequestText ownAccount(String field) {
        return text(field, account);
    }

    RequestText object(String field, Consumer<RequestText> members) {
        return json(field, nested(members));
    }

    <T> RequestText objects(String field, Collection<T> items, BiConsumer<T, RequestText> members) {
        return list(field, items.stream().map(item -> nested(text -> members.accept(item, text))));
    }

    RequestText texts(String field, Collection<String> items) {
        return list(field, items.stream().map(RequestText::quote));
    }

    /** The value must be valid JSON. */
    RequestText json(String field, String value) {
        json.add(quote(field) + ":" + value);
        return this;
    }

    private RequestText list(String field, Stream<String> items) {
        return json(field, items.collect(Collectors.joining(",", "[", "]")));
    }

    private String nested(Consumer<RequestText> members) {
        RequestText inner = new RequestText(account);
        members.accept(inner);
        return inner.json.toString();
    }

    private static String quote(String value) {
        return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(value)) + '"';
    }
}
