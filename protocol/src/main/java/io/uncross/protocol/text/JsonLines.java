package io.uncross.protocol.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes JSON values in UTF-8, one a line, through a buffer. */
final class JsonLines {
    private static final JsonFactory JSON = new JsonFactoryBuilder()
            .rootValueSeparator((String) null)
            .characterEscapes(new InvisibleEscapes())
            .build();

    private final JsonGenerator generator;

    JsonLines(OutputStream out) {
        try {
            generator = JSON.createGenerator(out);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    void writeLine(Json value) {
        try {
            write(value);
            generator.writeRaw('\n');
        } catch (IOException e) {
            throw failure(e);
        }
    }

    void flush() {
        try {
            generator.flush();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void write(Json value) throws IOException {
        if (value instanceof Json.Scalar scalar) {
            if (scalar.quoted()) {
                generator.writeString(scalar.text());
            } else {
                generator.writeRawValue(scalar.text());
            }
        } else if (value instanceof Json.Items list) {
            generator.writeStartArray();
            for (Json item : list.items()) {
                write(item);
            }
            generator.writeEndArray();
        } else if (value instanceof Json.Members object) {
            generator.writeStartObject();
            for (Map.Entry<String, Json> member : object.members().entrySet()) {
                generator.writeFieldName(member.getKey());
                write(member.getValue());
            }
            generator.writeEndObject();
        }
    }

    private static UncrossException failure(IOException cause) {
        return UncrossException.failed("cannot write the output", cause);
    }

    /** JSON would let through characters that steer a terminal, turn text around, or that some readers split lines at. */
    private static final class InvisibleEscapes extends CharacterEscapes {
        private static final long serialVersionUID = 1L;
        private static final int DELETE = 0x7F;

        @Override
        public int[] getEscapeCodesForAscii() {
            int[] escapes = standardAsciiEscapesForJSON();
            escapes[DELETE] = ESCAPE_STANDARD;
            return escapes;
        }

        @Override
        public @Nullable SerializableString getEscapeSequence(int character) {
            return switch (Character.getType(character)) {
                case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                    new SerializedString(String.format("\\u%04X", character));
                default -> null;
            };
        }
    }
}
