package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.params.Parameter;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.text.TextCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the manual's tables true. {@code -Duncross.rewrite=true} writes those of commands and events anew. */
class ManualTest {
    private static final Path MANUAL = Path.of("..", "docs", "rules");
    private static final String TABLE_START = "| Op | Fields | Does |\n|---|---|---|\n";

    private static final String EVENTS_START = "## Events\n";

    @Test
    void theTableOfCommandsIsTheSchemas() throws IOException {
        assertEndsWith(
                "commands.md",
                TABLE_START,
                Schema.get().ops().stream()
                        .sorted(Comparator.comparingInt(MessageType::templateId))
                        .map(op -> "| `" + op.name() + "` | " + fields(op.body()) + " | " + op.description() + " |\n"));
    }

    @Test
    void theTablesOfEventsAreTheSchemas() throws IOException {
        assertEndsWith("events.md", EVENTS_START, EventTables.lines());
    }

    private static void assertEndsWith(String name, String start, Stream<String> lines) throws IOException {
        Path page = MANUAL.resolve(name);
        String text = Files.readString(page);
        String expected = text.substring(0, text.indexOf(start)) + start + lines.collect(Collectors.joining());
        if (Boolean.getBoolean("uncross.rewrite")) {
            Files.writeString(page, expected);
        }
        assertThat(page).hasContent(expected);
    }

    @Test
    void theTableOfErrorsHasEachErrorAndNoOther() throws IOException {
        List<String> errors = Stream.of(ErrorCode.values())
                .filter(error -> error != ErrorCode.NONE && error != ErrorCode.NULL_VAL)
                .map(ManualTest::word)
                .sorted()
                .toList();

        assertThat(firstColumn("errors.md")).isEqualTo(errors);
    }

    @Test
    void theTableOfParametersHasEachParameter() throws IOException {
        assertThat(firstColumn("governance.md"))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(Parameter.values()).map(ManualTest::word).toList());
    }

    @Test
    void theExamplesAreCommandsThatAreAccepted() throws IOException {
        TestExchange exchange = new TestExchange().spot();
        exchange.give("alice/1", "usdt", "10000");
        exchange.feed("ETH", "2000");
        exchange.contract("ETH/USDT PERP", "1");
        List<String> examples = new ArrayList<>();
        for (String page :
                List.of("spot.md", "derivatives.md", "conditional-orders.md", "incentives.md", "order-handling.md")) {
            Files.readAllLines(MANUAL.resolve(page)).stream()
                    .filter(line -> line.startsWith("{"))
                    .forEach(examples::add);
        }

        assertThat(examples)
                .hasSize(8)
                .allSatisfy(
                        line -> exchange.accept(TextCommand.parse(line).op(), line.substring(1, line.length() - 1)));
    }

    private static String fields(BlockLayout block) {
        List<String> fields = new ArrayList<>();
        block.fields().stream()
                .filter(field -> !Set.of("sender", "unknown_name").contains(field.name()))
                .forEach(field -> fields.add("`" + field.name() + (field.optional() ? "?" : "") + "`"));
        block.groups().forEach(group -> fields.add("`" + group.name() + "` " + shape(group)));
        block.data().forEach(data -> fields.add("`" + data.name() + "`"));
        return String.join(", ", fields);
    }

    private static String shape(BlockLayout.Group group) {
        BlockLayout item = group.item();
        String inner =
                item.field("side") != null ? "an order" : item.field("order_id") != null ? "a cancel" : fields(item);
        return switch (group.shape()) {
            case OBJECTS, LIST -> "[" + inner + "]";
            case MAP -> "{" + inner.replaceFirst(", ", ": ") + "}";
            case OPTIONAL -> "(" + inner + ", optional)";
        };
    }

    /** The names in code marks in the first column of a page's tables. */
    private static List<String> firstColumn(String page) throws IOException {
        return Files.readAllLines(MANUAL.resolve(page)).stream()
                .filter(line -> line.startsWith("| `"))
                .flatMap(line -> Pattern.compile("`(\\w+)`")
                        .matcher(line.substring(0, line.indexOf(" |")))
                        .results())
                .map(match -> match.group(1))
                .toList();
    }

    private static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
