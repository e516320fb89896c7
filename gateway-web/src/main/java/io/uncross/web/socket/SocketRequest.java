package io.uncross.web.socket;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.uncross.protocol.io.InputException;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A message to the gateway.
 *
 * @param id as JSON, for the reply to repeat
 * @param command as it was written
 */
record SocketRequest(
        @Nullable String id,
        Map<String, String> texts,
        @Nullable String command) {
    private static final JsonFactory JSON = new JsonFactory();
    private static final int MAX_ID_LENGTH = 255;
    private static final Set<String> TEXTS = Set.of("type", "channel", "market", "token", "idempotency_key");

    static SocketRequest parse(String message) {
        try (JsonParser parser = JSON.createParser(message)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw ApiException.invalid("a message must be a JSON object");
            }
            SocketRequest request = readFields(parser, message);
            if (parser.nextToken() != null) {
                throw ApiException.invalid("a message must be one JSON object");
            }
            return request;
        } catch (JsonProcessingException e) {
            throw JsonValues.notJson(e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String required(String name) {
        String text = texts.get(name);
        if (text == null) {
            throw ApiException.invalid("the message needs the field " + name);
        }
        return text;
    }

    /** A reply of this type, with the id if there is one. */
    ObjectNode reply(String type) {
        ObjectNode reply = JsonValues.object().put("type", type);
        return id == null ? reply : reply.putRawValue("id", new RawValue(id));
    }

    private static SocketRequest readFields(JsonParser parser, String message) throws IOException {
        Map<String, String> texts = new HashMap<>();
        String id = null;
        String command = null;
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            JsonToken value = parser.nextToken();
            if (name.equals("command") && value == JsonToken.START_OBJECT && command == null) {
                command = asWritten(parser, message);
            } else if (name.equals("id")
                    && (value == JsonToken.VALUE_STRING || value == JsonToken.VALUE_NUMBER_INT)
                    && parser.getTextLength() <= MAX_ID_LENGTH) {
                id = value == JsonToken.VALUE_STRING
                        ? TextNode.valueOf(parser.getText()).toString()
                        : parser.getText();
            } else if (value != JsonToken.VALUE_NULL
                    && (value != JsonToken.VALUE_STRING
                            || !TEXTS.contains(name)
                            || texts.put(name, parser.getText()) != null)) {
                throw ApiException.invalid("the field " + InputException.quote(name)
                        + " is unknown, comes twice, or has a value of the wrong kind");
            }
        }
        return new SocketRequest(id, texts, command);
    }

    private static String asWritten(JsonParser parser, String message) throws IOException {
        int start = (int) parser.currentTokenLocation().getCharOffset();
        parser.skipChildren();
        return message.substring(start, (int) parser.currentLocation().getCharOffset());
    }
}
