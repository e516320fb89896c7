package io.uncross.web.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.io.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;

/** Reads and writes JSON trees. */
public final class JsonValues {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private JsonValues() {}

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    public static byte[] bytes(JsonNode value) {
        try {
            return MAPPER.writeValueAsBytes(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads an object that this program wrote. */
    public static ObjectNode read(byte[] json) {
        try {
            return (ObjectNode) MAPPER.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads an object that a caller sent. */
    public static ObjectNode readRequest(String json) {
        try {
            if (MAPPER.readTree(json) instanceof ObjectNode object) {
                return object;
            }
        } catch (JsonProcessingException e) {
            throw notJson(e);
        }
        throw ApiException.invalid("the body must be a JSON object");
    }

    public static ApiException notJson(JsonProcessingException error) {
        return ApiException.invalid("not valid JSON: " + InputException.shorten(error.getOriginalMessage()));
    }

    /** Puts JSON that is already written under a last key of an object, whose text up to that key's colon is given. */
    public static byte[] enclose(byte[] head, byte[] value) {
        int length = value[value.length - 1] == '\n' ? value.length - 1 : value.length;
        byte[] whole = Arrays.copyOf(head, head.length + length + 1);
        System.arraycopy(value, 0, whole, head.length, length);
        whole[whole.length - 1] = '}';
        return whole;
    }
}
