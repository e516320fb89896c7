package io.uncross.client;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.uncross.protocol.sbe.ErrorCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;

/**
 * What the exchange said to a request.
 *
 * @param error {@link ErrorCode#NONE} if it was accepted
 * @param json the line that {@code uncross run} would print; empty for a request that was given as a message
 * @param events the SBE messages that it caused, each filling its buffer
 */
public record Answer(ErrorCode error, String json, List<DirectBuffer> events) {
    private static final JsonFactory JSON = new JsonFactory();

    public boolean ok() {
        return error == ErrorCode.NONE;
    }

    /** A plain field of the JSON, such as {@code message} or {@code order_hash}; empty if there is none. */
    public String field(String name) {
        try (JsonParser parser = JSON.createParser(json)) {
            parser.nextToken();
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                if (parser.nextToken().isScalarValue() && key.equals(name)) {
                    return parser.getText();
                }
                parser.skipChildren();
            }
            return "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The plain values under the chosen keys at any depth, and those of their lists, in the order of the text. */
    List<String> values(Predicate<String> chosen) {
        List<String> values = new ArrayList<>();
        try (JsonParser parser = JSON.createParser(json)) {
            String key = "";
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.FIELD_NAME) {
                    key = parser.currentName();
                } else if (token.isScalarValue() && chosen.test(key)) {
                    values.add(parser.getText());
                }
            }
            return values;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
