package io.uncross.protocol.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A JSON value. A number stays the text that it was typed as, so nothing is lost to floating point. */
sealed interface Json {
    Json NULL = new Scalar("null", false);

    static Json string(String text) {
        return new Scalar(text, true);
    }

    static Json number(long value) {
        return new Scalar(Long.toString(value), false);
    }

    static Json bool(boolean value) {
        return new Scalar(Boolean.toString(value), false);
    }

    /** The form in which ops, field names and fixed words are compared. */
    static String fold(String typed) {
        return typed.strip().toLowerCase(Locale.ROOT);
    }

    /** A string if quoted, else a number, true, false or null. */
    record Scalar(String text, boolean quoted) implements Json {}

    record Items(List<Json> items) implements Json {
        Items() {
            this(new ArrayList<>());
        }
    }

    record Members(Map<String, Json> members) implements Json {
        /** An object that keeps its members in the order given. */
        Members() {
            this(new LinkedHashMap<>());
        }

        /** An object that keeps its members by name. */
        static Members sorted() {
            return new Members(new TreeMap<>());
        }

        /** A member that is null counts as left out. */
        @Nullable
        Json get(String key) {
            Json value = members.get(key);
            return NULL.equals(value) ? null : value;
        }

        /** The text of a member that is a scalar, or the empty text. */
        String text(String key) {
            return get(key) instanceof Scalar scalar ? scalar.text() : "";
        }

        Members put(String key, @Nullable Json value) {
            if (value != null) {
                members.put(key, value);
            }
            return this;
        }

        void remove(String key) {
            members.remove(key);
        }

        /** Takes over those of the members that the other object has. */
        Members copy(Members from, String... keys) {
            for (String key : keys) {
                put(key, from.get(key));
            }
            return this;
        }

        /** The object under a key, which is added, empty and sorted, if there is none. */
        Members object(String key) {
            return (Members) members.computeIfAbsent(key, absent -> sorted());
        }

        /** The list under a key, which is added if there is none. */
        List<Json> list(String key) {
            return ((Items) members.computeIfAbsent(key, absent -> new Items())).items();
        }

        /** This object with its keys folded, as they are where they name fields and not things of the user's. */
        Members folded() {
            for (String key : members.keySet()) {
                if (!fold(key).equals(key)) {
                    return foldKeys();
                }
            }
            return this;
        }

        private Members foldKeys() {
            Members folded = new Members();
            members.forEach((key, value) -> {
                if (folded.members.put(fold(key), value) != null) {
                    throw InvalidValueException.duplicate(fold(key));
                }
            });
            return folded;
        }
    }
}
