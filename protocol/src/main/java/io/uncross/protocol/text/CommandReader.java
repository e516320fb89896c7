package io.uncross.protocol.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.text.Json.Items;
import io.uncross.protocol.text.Json.Members;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a command file: JSON objects one after another or in an array, with {@code #} comments. It holds one command at
 * a time, and returns it without waiting for what follows.
 */
public final class CommandReader implements AutoCloseable {
    /** The most characters in one command. */
    public static final int MAX_LENGTH = 2 * 1024 * 1024;

    /** The most values in one command. With the length it bounds the memory that a command can take. */
    static final int MAX_VALUES = 100_000;

    /** How many objects and lists may lie one inside the other. */
    static final int MAX_NESTING = 16;

    /** The most characters in a key, or in a number without quotes. */
    static final int MAX_TOKEN_LENGTH = 256;

    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNameLength(MAX_TOKEN_LENGTH)
                    .maxNumberLength(MAX_TOKEN_LENGTH)
                    .build())
            .build();

    /** What Jackson appends for programmers: its settings, and positions that the message gives anyway. */
    private static final Pattern JARGON = Pattern.compile(
            "(?s)(: enable `|: was expecting \\(JSON| \\((for|start marker) .*\\[Source| \\(not recognized as one).*");

    private static final long BETWEEN_COMMANDS = -1;

    private final TextInput input;
    private final Metered metered = new Metered();
    private final JsonParser parser;
    private long line;
    private long start = BETWEEN_COMMANDS;
    private int values;
    private boolean inArray;

    public CommandReader(String name, InputStream in) {
        this(new TextInput(name, in));
    }

    public CommandReader(TextInput input) {
        this.input = input;
        try {
            parser = JSON.createParser(metered);
        } catch (IOException e) {
            throw UncrossException.unusable("cannot read " + input.name(), e);
        }
    }

    /**
     * The next command, or null after the last.
     *
     * @throws InputException if what comes next is not a command. The reader cannot go on after that.
     */
    public @Nullable TextCommand next() {
        try {
            return read();
        } catch (InvalidValueException e) {
            throw e.at(input.name(), line);
        } catch (JsonProcessingException e) {
            throw syntaxError(e);
        } catch (IOException e) {
            throw UncrossException.unusable("cannot read " + input.name(), e);
        }
    }

    @Override
    public void close() {
        try {
            parser.close();
        } catch (IOException e) {
            throw UncrossException.unusable("cannot read " + input.name(), e);
        }
    }

    private @Nullable TextCommand read() throws IOException {
        JsonToken token = parser.nextToken();
        while (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
            inArray = !inArray;
            token = parser.nextToken();
        }
        if (token == null) {
            return null;
        }
        JsonLocation location = parser.currentTokenLocation();
        line = location.getLineNr();
        if (token != JsonToken.START_OBJECT) {
            throw new InvalidValueException("not a command: expected a JSON object, such as {\"op\":\"state\"}");
        }
        start = location.getCharOffset();
        values = 0;
        Members typed = members(1);
        checkLength(parser.currentLocation().getCharOffset());
        start = BETWEEN_COMMANDS;
        return new TextCommand(input.name(), line, typed);
    }

    private Json value(JsonToken token, int depth) throws IOException {
        if (++values > MAX_VALUES) {
            throw new InvalidValueException("the command has more than the limit of " + MAX_VALUES + " values");
        }
        if (token.isStructStart() && depth >= MAX_NESTING) {
            throw new InputException(
                    input.name(), line, "the command is nested deeper than the limit of " + MAX_NESTING + " levels");
        }
        return switch (token) {
            case START_OBJECT -> members(depth + 1);
            case START_ARRAY -> items(depth + 1);
            default -> new Json.Scalar(parser.getText(), token == JsonToken.VALUE_STRING);
        };
    }

    private Members members(int depth) throws IOException {
        Members object = new Members();
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            Json value;
            try {
                value = value(parser.nextToken(), depth);
            } catch (InvalidValueException e) {
                throw e.in(key);
            }
            if (object.members().put(key, value) != null) {
                throw InvalidValueException.duplicate(key);
            }
        }
        return object;
    }

    private Items items(int depth) throws IOException {
        Items list = new Items();
        for (JsonToken token = parser.nextToken(); token != JsonToken.END_ARRAY; token = parser.nextToken()) {
            try {
                list.items().add(value(token, depth));
            } catch (InvalidValueException e) {
                throw e.in(list.items().size());
            }
        }
        return list;
    }

    private void checkLength(long end) {
        if (start != BETWEEN_COMMANDS && end - start > MAX_LENGTH) {
            throw new InvalidValueException("the command is longer than the limit of " + MAX_LENGTH + " characters");
        }
    }

    /** A command that lacks its closing brace shows only on a later line, so the line named first is its own. */
    private InputException syntaxError(JsonProcessingException error) {
        JsonLocation at = error.getLocation() == null ? parser.currentLocation() : error.getLocation();
        long first = start == BETWEEN_COMMANDS ? at.getLineNr() : line;
        if (error instanceof StreamConstraintsException) {
            String problem = "a key or a number is longer than the limit of " + MAX_TOKEN_LENGTH + " characters";
            return new InputException(input.name(), first, problem);
        }
        if (error instanceof JsonEOFException || metered.ended) {
            if (start != BETWEEN_COMMANDS || inArray) {
                String open = start == BETWEEN_COMMANDS ? "list" : "command";
                return new InputException(input.name(), first, "not valid JSON: the file ends inside this " + open);
            }
        }
        String where = (at.getLineNr() == first ? "" : "line " + at.getLineNr() + ", ") + "column " + at.getColumnNr();
        String field = parser.getParsingContext().getCurrentName();
        String near = field == null ? "" : ", after the key " + InputException.quote(field);
        String cause = JARGON.matcher(error.getOriginalMessage()).replaceFirst("");
        return new InputException(input.name(), first, "not valid JSON at " + where + near + ": " + cause);
    }

    /** Stops an endless string or run of spaces while the parser is still inside it. */
    private final class Metered extends Reader {
        private long delivered;
        private boolean ended;

        @Override
        public int read(char[] target, int offset, int length) {
            checkLength(delivered);
            try {
                int count = input.read(target, offset, length);
                ended = count < 0;
                delivered += Math.max(count, 0);
                return count;
            } catch (InputException e) {
                if (start == BETWEEN_COMMANDS || parser.currentToken() != JsonToken.VALUE_STRING) {
                    throw e;
                }
                line = e.line();
                throw new InvalidValueException(
                        e.problem()); // It comes up through the value, and so gains the field's name.
            }
        }

        @Override
        public void close() {
            input.close();
        }
    }
}
