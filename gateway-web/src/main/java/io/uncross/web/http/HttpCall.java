package io.uncross.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpHeaders;
import io.uncross.protocol.io.InputException;
import io.uncross.transport.TokenBucket;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import io.uncross.web.session.AccessToken;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request, as a route sees it. A method that finds it wanting throws an {@link ApiException}. */
public final class HttpCall {
    private final HttpHeaders headers;
    private final Map<String, List<String>> query;
    private final String pathParameter;
    private final byte[] body;
    private final Visitor visitor;
    private final TokenBucket allowance;
    private final @Nullable AccessToken token;

    HttpCall(
            HttpHeaders headers,
            Map<String, List<String>> query,
            String pathParameter,
            byte[] body,
            Visitor visitor,
            TokenBucket allowance,
            @Nullable AccessToken token) {
        this.headers = headers;
        this.query = query;
        this.pathParameter = pathParameter;
        this.body = body;
        this.visitor = visitor;
        this.allowance = allowance;
        this.token = token;
    }

    public String address() {
        return visitor.address();
    }

    /** What stands for the name in braces in the route's path. */
    public String pathParameter() {
        return pathParameter;
    }

    public @Nullable String header(String name) {
        return headers.get(name);
    }

    /** For a route that needs one. */
    public AccessToken token() {
        return Objects.requireNonNull(token);
    }

    /** Counts a costly request as so many more. */
    public void charge(int requests) {
        allowance.take(requests);
    }

    public Optional<String> parameter(String name) {
        return query.getOrDefault(name, List.of()).stream()
                .filter(value -> !value.isEmpty())
                .findFirst();
    }

    public long number(String name, long otherwise, long least, long most) {
        String text = parameter(name).orElse(null);
        if (text == null) {
            return otherwise;
        }
        if (!text.matches("[0-9]{1,18}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
            throw ApiException.invalid(name + " " + InputException.quote(text) + " must be a whole number from " + least
                    + (most == Long.MAX_VALUE ? " on" : " to " + most));
        }
        return Long.parseLong(text);
    }

    public String text() {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(body)).toString();
        } catch (CharacterCodingException e) {
            throw ApiException.invalid("the body is not valid UTF-8 text");
        }
    }

    /** A field of the body that holds so many bytes in hex. */
    public byte[] hexField(String name, int length) {
        String digits = JsonValues.readRequest(text()).path(name).asText().strip();
        if (digits.length() != 2 * length || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw ApiException.invalid("the body needs the field " + name + ", with " + 2 * length + " hex digits");
        }
        return HexFormat.of().parseHex(digits);
    }
}
