package io.uncross.perf.input;

import io.uncross.protocol.io.InputException;
import io.uncross.protocol.io.TextInput;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table as people save it. Commas, semicolons or tabs part its fields, or failing those spaces; a field may be in
 * quotes. Empty rows and lines that start with # are skipped.
 */
public final class DelimitedReader implements AutoCloseable {
    /** A short exponent keeps arithmetic on the number cheap. */
    public static final String NUMBER = "[+-]?(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?";

    private static final Pattern WHOLE_FIELD_NUMBER = Pattern.compile(NUMBER);
    private static final Pattern PADDING = Pattern.compile("^[\\h\\s]+|[\\h\\s]+$");
    /** Such as 50.000, which is fifty thousand in much of the world. */
    private static final Pattern GROUPED_BY_POINT = Pattern.compile("[+-]?[1-9][0-9]{0,2}\\.[0-9]{3}");

    private static final int MAX_LINE_LENGTH = 1000;

    /** A spreadsheet's broken cell, such as #DIV/0!, starts no comment; its "sep=;" above the table is one. */
    private static final Pattern COMMENT = Pattern.compile("#(?![A-Z/0]+[!?]|N/A|#+[,;\t])|sep=.?$");

    private final TextInput input;
    private char separator;

    public DelimitedReader(TextInput input) {
        this.input = input;
    }

    public static boolean isNumber(String field) {
        return WHOLE_FIELD_NUMBER.matcher(field).matches();
    }

    /** The fields of the next row, without the empty ones at its end; null after the last. */
    public @Nullable List<String> next() {
        for (String line = input.readLine(MAX_LINE_LENGTH); line != null; line = input.readLine(MAX_LINE_LENGTH)) {
            String trimmed = trim(line);
            if (trimmed.isEmpty() || COMMENT.matcher(trimmed).lookingAt()) {
                continue;
            }
            if (separator == 0) {
                separator = (char) ";,\t"
                        .chars()
                        .filter(c -> trimmed.indexOf(c) >= 0)
                        .findFirst()
                        .orElse(' ');
            }
            List<String> fields = split(separator == ' ' ? trimmed.replaceAll("\\h+", " ") : line);
            if (!fields.isEmpty()) {
                return fields;
            }
        }
        return null;
    }

    public BigDecimal number(String name, String field) {
        if (!isNumber(field)) {
            throw error(
                    name,
                    field,
                    field.contains(",") ? "is ambiguous: write a number with no comma" : "must be a number");
        }
        return new BigDecimal(field);
    }

    public long whole(String name, String field, long least, long most) {
        if (GROUPED_BY_POINT.matcher(field).matches()) {
            throw error(name, field, "is ambiguous: write a whole number with no point");
        }
        BigDecimal value = number(name, field);
        if (value.compareTo(BigDecimal.valueOf(least)) < 0
                || value.compareTo(BigDecimal.valueOf(most)) > 0
                || value.stripTrailingZeros().scale() > 0) {
            throw error(name, field, "must be a whole number from " + least + " to " + most);
        }
        return value.longValueExact();
    }

    public InputException error(String name, String field, String rule) {
        return error(name + " " + InputException.quote(field) + " " + rule);
    }

    /** A fault of the latest row. */
    public InputException error(String problem) {
        return input.error(problem);
    }

    public String name() {
        return input.name();
    }

    public long line() {
        return input.lineNumber();
    }

    @Override
    public void close() {
        input.close();
    }

    private List<String> split(String line) {
        List<String> fields = new ArrayList<>();
        boolean quoted = false;
        int start = 0;
        for (int i = 0; i <= line.length(); i++) {
            if (i == line.length() || (line.charAt(i) == separator && !quoted)) {
                fields.add(unquote(trim(line.substring(start, i))));
                start = i + 1;
            } else if (line.charAt(i) == '"') {
                quoted = !quoted;
            }
        }
        while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) {
            fields.remove(fields.size() - 1);
        }
        return fields;
    }

    private static String unquote(String field) {
        boolean quoted = field.length() > 1 && field.startsWith("\"") && field.endsWith("\"");
        return quoted ? trim(field.substring(1, field.length() - 1)) : field;
    }

    private static String trim(String text) {
        return PADDING.matcher(text).replaceAll("");
    }
}
