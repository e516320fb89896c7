package io.uncross.protocol.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.protocol.Events;
import io.uncross.protocol.names.Directory;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;

/** Shows how a file was understood: it is encoded and then written out again. An apostrophe stands for a quote. */
final class CommandFiles {
    private CommandFiles() {}

    static String understood(String text) {
        return understood(new ByteArrayInputStream(text.replace('\'', '"').getBytes(UTF_8)));
    }

    static String understood(InputStream in) {
        Directory directory = Events.venue();
        CommandEncoder encoder = new CommandEncoder(directory);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        MessageWriter writer = new MessageWriter(directory, out);
        try (CommandReader reader = new CommandReader("f", in)) {
            for (TextCommand command = reader.next(); command != null; command = reader.next()) {
                encoder.encode(command);
                writer.write(encoder.buffer(), 0);
            }
        }
        writer.flush();
        return out.toString(UTF_8).replace('"', '\'').strip();
    }

    static TextCommand command(String text) {
        return TextCommand.parse(text.replace('\'', '"'));
    }
}
