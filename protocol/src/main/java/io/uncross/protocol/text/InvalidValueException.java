package io.uncross.protocol.text;

import io.uncross.protocol.io.InputException;

/** Part of a command that cannot be read. On its way up it gathers the path to the field, and at last the line. */
final class InvalidValueException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String path;
    private final String problem;

    InvalidValueException(String problem) {
        this("", problem);
    }

    private InvalidValueException(String path, String problem) {
        super(path.isEmpty() ? problem : path + ": " + problem, null, false, false);
        this.path = path;
        this.problem = problem;
    }

    /** The problem reads on from the value, as "is not a number" does. */
    static InvalidValueException of(String typed, String problem) {
        return new InvalidValueException(InputException.quote(typed) + " " + problem);
    }

    static InvalidValueException duplicate(String key) {
        return new InvalidValueException(
                "duplicate key " + InputException.quote(key) + "; it is not clear which value is meant");
    }

    /** The same problem, seen from the object that has this field. */
    InvalidValueException in(String field) {
        return new InvalidValueException(
                path.isEmpty() || path.startsWith("[") ? field + path : field + "." + path, problem);
    }

    /** The same problem, seen from the list that has this item. */
    InvalidValueException in(int index) {
        return in("[" + index + "]");
    }

    InputException at(String source, long line) {
        return new InputException(source, line, String.valueOf(getMessage()));
    }
}
