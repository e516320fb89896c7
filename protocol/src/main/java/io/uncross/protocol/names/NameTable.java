package io.uncross.protocol.names;

import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Object2IntHashMap;

/** The names of one kind of thing, and their ids. It may have gaps, since a trader learns only some accounts. */
final class NameTable {
    private final Int2ObjectHashMap<String> names = new Int2ObjectHashMap<>();
    private final Object2IntHashMap<String> ids = new Object2IntHashMap<>(Directory.UNKNOWN);

    void put(int id, String name) {
        names.put(id, name);
        ids.put(name, id);
    }

    boolean has(int id) {
        return names.containsKey(id);
    }

    int id(String name) {
        return ids.getValue(name);
    }

    /** An unknown id gets a name that is unknown too, so that a command written with it is refused as before. */
    String name(int id) {
        String name = names.get(id);
        if (name == null) {
            name = "#" + id;
            while (ids.containsKey(name)) {
                name = "#" + name;
            }
        }
        return name;
    }

    String suggestion(String typed) {
        return ids.containsKey(typed) ? "" : Spelling.suggestion(typed, ids.keySet());
    }
}
