package io.uncross.protocol.text;

import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.text.Json.Items;
import io.uncross.protocol.text.Json.Members;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts between the shapes that a group has in the text form, and its plain form: one object for each item. */
final class GroupShapes {
    private GroupShapes() {}

    /** An object whose keys are the names of fields. */
    static Members object(Json value) {
        if (value instanceof Members members) {
            return members.folded();
        }
        throw new InvalidValueException("expected an object");
    }

    /** The items of a group as it was typed. One that is left out is empty. */
    static List<Json> items(BlockLayout.Group group, @Nullable Json typed) {
        if (typed == null) {
            return List.of();
        }
        if (group.shape() == BlockLayout.Shape.OPTIONAL) {
            return List.of(typed);
        }
        if (group.shape() == BlockLayout.Shape.MAP && typed instanceof Members map) {
            List<Json> items = new ArrayList<>();
            map.members().forEach((key, value) -> items.add(entry(group, key, value)));
            return items;
        }
        if (!(typed instanceof Items list)) {
            throw new InvalidValueException(
                    group.shape() == BlockLayout.Shape.MAP ? "expected an object" : "expected a list");
        }
        if (group.shape() == BlockLayout.Shape.LIST) {
            return list.items().stream()
                    .<Json>map(value -> new Members().put(fieldName(group, 0), value))
                    .toList();
        }
        return list.items();
    }

    /** The text form of a group. Null if it is an optional object that is absent. */
    static @Nullable Json shape(BlockLayout.Group group, List<Members> items) {
        return switch (group.shape()) {
            case OBJECTS -> new Items(List.copyOf(items));
            case OPTIONAL -> items.isEmpty() ? null : items.get(0);
            case LIST ->
                new Items(items.stream()
                        .map(item -> Json.string(item.text(fieldName(group, 0))))
                        .toList());
            case MAP -> map(group, items);
        };
    }

    /** The value of a map's entry is its one other field, or an object of them if there are several. */
    private static Json entry(BlockLayout.Group group, String key, Json value) {
        Members entry = new Members().put(fieldName(group, 0), Json.string(key));
        if (group.item().fields().size() == 2) {
            return entry.put(fieldName(group, 1), value);
        }
        object(value).members().forEach((name, member) -> {
            if (entry.members().put(name, member) != null) {
                throw InvalidValueException.duplicate(name);
            }
        });
        return entry;
    }

    /** A message may have a key twice, which an object may not. Such a map stays a list. */
    private static Json map(BlockLayout.Group group, List<Members> items) {
        String keyField = fieldName(group, 0);
        if (items.stream().map(item -> item.text(keyField)).distinct().count() < items.size()) {
            return new Items(List.copyOf(items));
        }
        Members map = new Members();
        for (Members item : items) {
            String key = item.text(keyField);
            item.members().remove(keyField);
            map.put(key, group.item().fields().size() == 2 ? item.get(fieldName(group, 1)) : item);
        }
        return map;
    }

    private static String fieldName(BlockLayout.Group group, int index) {
        return group.item().fields().get(index).name();
    }
}
