package io.uncross.protocol.text;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.Json.Members;
import java.io.OutputStream;
import org.agrona.DirectBuffer;

/**
 * Writes messages as JSON Lines, with names for ids. A command becomes a line of a command file, {@code {"op":...}},
 * and anything else {@code {"event":...}}.
 *
 * <p>Write a command before the directory learns of its events, and an event after the directory has learnt of it.
 */
public final class MessageWriter {
    private final MessageDecoder decoder;
    private final JsonLines out;

    public MessageWriter(Directory directory, OutputStream out) {
        this.decoder = new MessageDecoder(directory);
        this.out = new JsonLines(out);
    }

    public void write(DirectBuffer buffer, int offset) {
        out.writeLine(decoder.decodeWithIds(buffer, offset, new Members()));
    }

    /** Writes an event, led by the journal's {@code sequence} of the command that caused it. */
    public void write(long sequence, DirectBuffer buffer, int offset) {
        out.writeLine(decoder.decodeWithIds(buffer, offset, new Members().put("sequence", Json.number(sequence))));
    }

    /** The same, and after the sequence comes the public {@code key} that sent the command. */
    public void write(long sequence, String key, DirectBuffer buffer, int offset) {
        Members lead = new Members().put("sequence", Json.number(sequence)).put("key", Json.string(key));
        out.writeLine(decoder.decodeWithIds(buffer, offset, lead));
    }

    /** The same for a session's report, whose sequence is called its {@code position}. */
    public void writeReport(long position, DirectBuffer buffer, int offset) {
        out.writeLine(decoder.decodeWithIds(buffer, offset, new Members().put("position", Json.number(position))));
    }

    /** Passes on what is buffered. */
    public void flush() {
        out.flush();
    }
}
