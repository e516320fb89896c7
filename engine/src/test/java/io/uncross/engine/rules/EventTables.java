package io.uncross.engine.rules;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.Field;
import io.uncross.protocol.schema.FieldType;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the manual's tables of events and rows from the schema. */
final class EventTables {
    private static final String HEAD = "\n| Name | Id | Fields | Is |\n|---|---|---|---|\n";

    private EventTables() {}

    static Stream<String> lines() {
        List<MessageType> reports = Schema.get().messages().stream()
                .filter(type -> type.templateId() >= AcceptedDecoder.TEMPLATE_ID)
                .sorted(Comparator.comparingInt(MessageType::templateId))
                .toList();
        List<String> lines = new ArrayList<>(List.of(HEAD));
        reports.stream().filter(type -> Templates.isEvent(type.templateId())).forEach(type -> lines.add(line(type)));
        lines.add("\n## Rows\n" + HEAD);
        reports.stream().filter(type -> !Templates.isEvent(type.templateId())).forEach(type -> lines.add(line(type)));
        lines.add("\n## Words\n\n| Field | Is one of |\n|---|---|\n");
        placesOfWords(reports)
                .forEach((words, places) -> lines.add("| " + String.join(", ", places) + " | " + words + " |\n"));
        return lines.stream();
    }

    private static String line(MessageType type) {
        return "| `" + type.name() + "`" + (type.since() > 0 ? "¹" : "") + " | " + type.templateId() + " | "
                + fields(type.body(), type.since()) + " | " + type.description() + " |\n";
    }

    private static String fields(BlockLayout block, int since) {
        List<String> fields = new ArrayList<>();
        block.fields()
                .forEach(field -> fields.add(
                        "`" + field.name() + (field.optional() ? "?" : "") + "`" + (field.since() > since ? "¹" : "")));
        block.groups().forEach(group -> fields.add("`" + group.name() + "` [" + fields(group.item(), since) + "]"));
        block.data().forEach(data -> fields.add("`" + data.name() + "`"));
        return String.join(", ", fields);
    }

    /** For each set of words, the fields that take it. Errors have a page of their own. */
    private static Map<String, List<String>> placesOfWords(List<MessageType> reports) {
        Map<String, List<String>> places = new LinkedHashMap<>();
        for (MessageType type : reports) {
            type.body()
                    .allFields()
                    .filter(field ->
                            field.type() == FieldType.WORD && !field.name().equals("error"))
                    .forEach(field -> places.computeIfAbsent(words(field), first -> new ArrayList<>())
                            .add("`" + type.name() + "." + field.name() + "`"));
        }
        return places;
    }

    private static String words(Field field) {
        return field.words().entrySet().stream()
                .filter(word -> !Set.of(Field.NONE, Field.UNRECOGNISED).contains(word.getKey()))
                .map(word -> "`" + word.getKey() + "`" + (field.laterValue(word.getValue()) == null ? "" : "¹"))
                .collect(Collectors.joining(", "));
    }
}
