package io.uncross.protocol.names;

import java.util.HashMap;
import java.util.Map;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Object2IntHashMap;
import org.jspecify.annotations.Nullable;

/** The names of one kind of thing, and their ids. It may have gaps, since a trader learns only some accounts. */
final class NameTable {
    private final Int2ObjectHashMap<String> names = new Int2ObjectHashMap<>();
    private final Object2IntHashMap<String> ids = new Object2IntHashMap<>(Directory.UNKNOWN);
    /** The first name of each folded form, but for names that are their own folded form, as most are. */
    private final Map<String, String> byFolded = new HashMap<>();

    void put(int id, String name) {
        String folded = Spelling.fold(name);
        if (!folded.equals(name)) {
            byFolded.putIfAbsent(folded, name);
        }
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

    /** Another name that differs from this one only by Unicode form, letter case or spaces. */
    @Nullable
    String nearMatch(String name) {
        String folded = Spelling.fold(name);
        String match = !folded.equals(name) && ids.containsKey(folded) ? folded : byFolded.get(folded);
        return name.equals(match) ? null : match;
    }

    /** A near match is found among any number of names, which a guess is not. */
    String suggestion(String typed) {
        if (ids.containsKey(typed)) {
            return "";
        }
        String match = nearMatch(typed);
        return match == null ? Spelling.suggestion(typed, ids.keySet()) : Spelling.didYouMean(match);
    }
}
