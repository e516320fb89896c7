package io.uncross.protocol.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.codegen.CodecGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The schema's files in a folder of a test's own, to be changed as a later release might. */
final class SchemaCopy {
    private final Path folder;

    SchemaCopy(Path folder) throws IOException {
        this.folder = folder;
        try (Stream<Path> files = Files.list(Path.of("src/main/resources/schema"))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }
    }

    SchemaCopy replace(String file, String text, String replacement) throws IOException {
        String before = Files.readString(folder.resolve(file));
        assertThat(before).contains(text);
        Files.writeString(folder.resolve(file), before.replace(text, replacement));
        return this;
    }

    SchemaCopy addToOrders(String field) throws IOException {
        return replace("order-options.xml", "-->", "-->" + field);
    }

    Schema compile() throws Exception {
        return new Schema(CodecGenerator.compile(CodecGenerator.read(folder.resolve("uncross.xml"))));
    }
}
