package io.uncross.protocol.schema;

import io.uncross.protocol.Templates;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;
import uk.co.real_logic.sbe.ir.Ir;
import uk.co.real_logic.sbe.ir.IrDecoder;

/** The messages of the SBE schema, as the build compiled it. Whatever is driven from here knows every message. */
public final class Schema {
    private static final Schema INSTANCE = load();

    /** The newest version of the schema. A message is written in the lowest version that carries it. */
    public static final int VERSION = INSTANCE.version;

    private final int version;

    private final List<MessageType> messages;
    private final Int2ObjectHashMap<MessageType> byTemplateId = new Int2ObjectHashMap<>();
    private final Map<String, MessageType> byOp = new LinkedHashMap<>();

    Schema(Ir compiled) {
        version = compiled.version();
        messages = compiled.messages().stream()
                .map(IrReader::message)
                .sorted(Comparator.comparingInt(MessageType::templateId))
                .toList();
        for (MessageType message : messages) {
            int id = message.templateId();
            byTemplateId.put(id, message);
            if ((Templates.isCommand(id) || Templates.isQuery(id)) && !Templates.isGatewayOnly(id)) {
                byOp.put(message.name(), message);
            }
        }
    }

    public static Schema get() {
        return INSTANCE;
    }

    int version() {
        return version;
    }

    /** Every message, by template id. */
    public List<MessageType> messages() {
        return messages;
    }

    public @Nullable MessageType message(int templateId) {
        return byTemplateId.get(templateId);
    }

    /** The commands and queries that have a text form, by template id. */
    public Collection<MessageType> ops() {
        return Collections.unmodifiableCollection(byOp.values());
    }

    public @Nullable MessageType op(String name) {
        return byOp.get(name);
    }

    private static Schema load() {
        try (InputStream in = Objects.requireNonNull(Schema.class.getResourceAsStream("/uncross.sbeir"));
                IrDecoder decoder = new IrDecoder(ByteBuffer.wrap(in.readAllBytes()))) {
            return new Schema(decoder.decode());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
