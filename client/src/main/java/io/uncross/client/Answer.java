package io.uncross.client;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import io.uncross.protocol.sbe.ErrorCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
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
}
