package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RefusedRequestDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Reads the data directories and the output that an earlier release wrote. */
final class ReleasedFiles {
    private static final ObjectMapper JSON = new ObjectMapper();

    private ReleasedFiles() {}

    /** An entry with a comment is stored without its trailing zeros, and the comment is its full length. */
    static void unpack(Path archive, Path directory) throws IOException {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                Path file = directory.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                try (InputStream in = zip.getInputStream(entry);
                        RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
                    out.write(in.readAllBytes());
                    out.setLength(entry.getComment() == null ? entry.getSize() : Long.parseLong(entry.getComment()));
                }
            }
        }
    }

    /** The template ids of the commands that a journal has accepted, by themselves or inside a request. */
    static Set<Integer> acceptedCommands(Path directory) throws IOException {
        History history = History.open(directory);
        Set<Integer> accepted = new HashSet<>();
        try (Replay replay = history.fromStart(history.extent().sequence())) {
            while (replay.next()) {
                int template = Templates.templateId(replay.buffer(), replay.offset());
                // A refused request stands for a refusal, so that is its only answer.
                if (replay.apply() || template == RefusedRequestDecoder.TEMPLATE_ID) {
                    accepted.add(template);
                    if (template == RequestDecoder.TEMPLATE_ID) {
                        int inner = MessageHeaderDecoder.ENCODED_LENGTH
                                + RequestDecoder.BLOCK_LENGTH
                                + RequestDecoder.commandHeaderLength();
                        accepted.add(Templates.templateId(replay.buffer(), replay.offset() + inner));
                    }
                }
            }
        }
        return accepted;
    }

    static List<Integer> commandsAddedBy(int schemaVersion) {
        return Schema.get().messages().stream()
                .filter(message -> message.since() == schemaVersion)
                .map(MessageType::templateId)
                .filter(Templates::isCommand)
                .toList();
    }

    /** The JSON output must have every recorded key, with the same value. A later release may add keys. */
    static void assertHasAllOf(Path recording, String output) throws IOException {
        assertHas(recording.getFileName().toString(), JSON.readTree(output), JSON.readTree(recording.toFile()));
    }

    private static void assertHas(String path, JsonNode actual, JsonNode recorded) {
        if (recorded.isObject()) {
            recorded.properties()
                    .forEach(entry ->
                            assertHas(path + "." + entry.getKey(), actual.path(entry.getKey()), entry.getValue()));
        } else {
            assertThat(actual).as(path).isEqualTo(recorded);
        }
    }
}
