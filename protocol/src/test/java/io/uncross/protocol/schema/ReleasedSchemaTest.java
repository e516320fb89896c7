package io.uncross.protocol.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.protocol.Templates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds each released version of the schema to its listing, {@code schema-N.txt}. A listing is never changed. At a
 * release, {@code -Duncross.rewrite.schema=true} writes that of the new version.
 */
class ReleasedSchemaTest {
    private static final Path LISTINGS = Path.of("src/test/resources");

    @Test
    void noReleasedMessageHasChanged() throws IOException {
        if (Boolean.getBoolean("uncross.rewrite.schema") && !Files.exists(listing(Schema.VERSION))) {
            Files.write(listing(Schema.VERSION), describe(Schema.get(), Schema.VERSION));
        }
        assertThat(listing(0)).exists();
        for (int version = 0; Files.exists(listing(version)); version++) {
            assertThat(describe(Schema.get(), version))
                    .as("version %d; whatever is new needs a sinceVersion", version)
                    .containsExactlyElementsOf(Files.readAllLines(listing(version)));
        }
    }

    @Test
    void aLaterFieldComesLastAndInARequestIsOptional() {
        for (MessageType message : Schema.get().messages()) {
            assertThat(message.lastExtended()).as(message.name()).isLessThanOrEqualTo(Schema.VERSION);
            checkLaterFields(message, message.body());
        }
    }

    @Test
    void aNewFieldWithNoSinceVersionIsNoticed(@TempDir Path folder) throws Exception {
        Schema careless = new SchemaCopy(folder)
                .addToOrders("<field name='until' id='200' type='OptionalTime'/>")
                .compile();
        assertThat(describe(careless, 0)).isNotEqualTo(Files.readAllLines(listing(0)));
    }

    @Test
    void aNewValueWithNoFallbackIsNoticed(@TempDir Path folder) throws Exception {
        SchemaCopy careless = new SchemaCopy(folder).replace("types.xml", "Older sessions get INVALID_COMMAND.", "");
        assertThatThrownBy(careless::compile).hasMessageContaining("DUPLICATE_REFERENCE");
    }

    private static void checkLaterFields(MessageType message, BlockLayout block) {
        assertThat(block.fields().stream().map(Field::since).toList())
                .as(message.name())
                .isSorted();
        if (Templates.isCommand(message.templateId()) || Templates.isQuery(message.templateId())) {
            assertThat(block.fields())
                    .as(message.name())
                    .allMatch(field -> field.optional() || field.since() <= message.since());
        }
        block.groups().forEach(group -> checkLaterFields(message, group.item()));
    }

    private static Path listing(int version) {
        return LISTINGS.resolve("schema-" + version + ".txt");
    }

    /** What a program of that version relies on: a line for each message, and one for each set of words. */
    static List<String> describe(Schema schema, int version) {
        List<String> lines = new ArrayList<>();
        List<String> enums = new ArrayList<>();
        for (MessageType message : schema.messages()) {
            if (message.since() <= version) {
                lines.add(message.templateId() + " " + message.name() + " " + describe(message.body(), version, enums));
            }
        }
        for (int i = 0; i < enums.size(); i++) {
            lines.add("enum" + i + " " + enums.get(i));
        }
        return lines;
    }

    private static String describe(BlockLayout block, int version, List<String> enums) {
        StringJoiner text = new StringJoiner(", ", block.lengthIn(version) + " {", "}");
        for (Field field : block.fields()) {
            if (field.since() <= version) {
                text.add(field.name() + (field.optional() ? "? " : " ") + typeOf(field, version, enums) + " "
                        + field.offset() + "+" + field.size());
            }
        }
        block.groups()
                .forEach(group ->
                        text.add(group.name() + " " + group.shape() + " " + describe(group.item(), version, enums)));
        block.data().forEach(data -> text.add(data.name() + (data.nested() ? " MESSAGE" : " VAR_TEXT")));
        return text.toString();
    }

    private static String typeOf(Field field, int version, List<String> enums) {
        if (field.words().isEmpty()) {
            return (field.signed() ? "" : "UNSIGNED_") + field.type();
        }
        Map<String, Integer> words = new LinkedHashMap<>(field.words());
        field.laterValues().stream()
                .filter(later -> later.since() > version)
                .forEach(later -> words.values().remove(later.value()));
        if (!enums.contains(words.toString())) {
            enums.add(words.toString());
        }
        return "enum" + enums.indexOf(words.toString());
    }
}
