package io.uncross.protocol.text;

import io.uncross.protocol.io.InputException;
import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.names.Spelling;
import io.uncross.protocol.sbe.RequireRulesVersionDecoder;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.text.Json.Members;
import java.nio.charset.StandardCharsets;
import java.util.OptionalLong;
import java.util.TreeMap;

/** A command or query as it was typed. It never changes, so it can wait for its answer. */
public final class TextCommand {
    static final String OP = "op";

    private final String source;
    private final long line;
    private final MessageType type;
    private final Members fields;

    TextCommand(String source, long line, Members typed) {
        this.source = source;
        this.line = line;
        this.fields = typed.folded();
        this.type = typeOf(fields);
    }

    /** Reads a text that holds exactly one command. */
    public static TextCommand parse(String json) {
        if (hasSurrogate(json) && !StandardCharsets.UTF_8.newEncoder().canEncode(json)) {
            throw new InputException("command", 1, "half of a surrogate pair is not valid text");
        }
        TextInput input = new TextInput("command", json.getBytes(StandardCharsets.UTF_8));
        try (CommandReader reader = new CommandReader(input)) {
            TextCommand command = reader.next();
            if (command == null || reader.next() != null) {
                throw new InputException("command", 1, "expected exactly one command");
            }
            return command;
        }
    }

    /** The line of its file that it starts on, from 1. */
    public long line() {
        return line;
    }

    public String op() {
        return type.name();
    }

    public MessageType type() {
        return type;
    }

    /** The rules that it asks for, if it is a {@code require_rules_version} whose number can be read. */
    public OptionalLong requiredRulesVersion() {
        if (type.templateId() != RequireRulesVersionDecoder.TEMPLATE_ID) {
            return OptionalLong.empty();
        }
        try {
            return OptionalLong.of(Literals.integer(fields.text("rules_version")));
        } catch (InvalidValueException reportedWhenItIsEncoded) {
            return OptionalLong.empty();
        }
    }

    /** A text that is the same for two commands if they differ only in their layout, or in the order of their fields. */
    public String canonical() {
        return new TreeMap<>(fields.members()).toString();
    }

    String source() {
        return source;
    }

    Members fields() {
        return fields;
    }

    private static boolean hasSurrogate(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    static MessageType typeOf(Members fields) {
        if (!(fields.get(OP) instanceof Json.Scalar op)) {
            throw new InvalidValueException("not a command: it needs an \"op\", such as {\"op\":\"state\"}");
        }
        MessageType type = Schema.get().op(Json.fold(op.text()));
        if (type == null) {
            var ops = Schema.get().ops().stream().map(MessageType::name).toList();
            throw new InvalidValueException(
                    "unknown op " + InputException.quote(op.text()) + Spelling.suggestion(op.text(), ops));
        }
        return type;
    }
}
