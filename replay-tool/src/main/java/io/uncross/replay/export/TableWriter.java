package io.uncross.replay.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.uncross.protocol.io.ControlCharacters;
import io.uncross.replay.EventContext;
import io.uncross.replay.TextForms;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes lines one at a time. Each starts with its moment: the time, twice, the block and the sequence. */
public final class TableWriter implements Flushable {
    /** A value, which JSON writes as a number or a string. */
    public record Cell(String json, String csv, boolean isNumber) {
        static Cell of(long number) {
            return new Cell(Long.toString(number), Long.toString(number), true);
        }

        /** Exact, so a string in JSON, as everywhere. */
        static Cell of(BigDecimal amount) {
            String digits = TextForms.plain(amount);
            return new Cell(digits, digits, false);
        }

        static Cell of(String text) {
            return new Cell(text, csvText(text), false);
        }
    }

    private static final List<String> MOMENT = List.of("time", "utc", "block", "sequence");

    private static final JsonFactory JSON = new JsonFactoryBuilder()
            .rootValueSeparator((String) null)
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .build();

    /** What a spreadsheet would run as a formula, or turn into a number or a date that reads otherwise. */
    private static final Pattern MISREAD =
            Pattern.compile("(?s)\\s*[=+\\-@＝＋－＠].*|['\\t\\r\\n].*|(?![1-9]\\d{0,10}$|0$)[ .]*\\d[\\d eE.,/:%+\\-]*");

    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

    private final TableFormat format;
    private final List<String> columns = new ArrayList<>(MOMENT);
    private final JsonGenerator out;
    private boolean begun;

    public TableWriter(TableFormat format, OutputStream stream, String... ownColumns) throws IOException {
        this.format = format;
        columns.addAll(List.of(ownColumns));
        out = JSON.createGenerator(stream);
    }

    public void write(EventContext context, Cell... cells) {
        write(context.time(), context.block(), context.sequence(), cells);
    }

    public void write(long time, long block, long sequence, Cell... cells) {
        String utc = TextForms.utc(block, time);
        List<Cell> line = new ArrayList<>(List.of(Cell.of(time), Cell.of(utc), Cell.of(block), Cell.of(sequence)));
        line.addAll(List.of(cells));
        try {
            begin();
            if (format == TableFormat.CSV) {
                out.writeRaw(line.stream().map(Cell::csv).collect(Collectors.joining(",")));
            } else {
                writeObject(line);
            }
            out.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Ends a table that is whole, which has its header even if it has no line. */
    public void finish() throws IOException {
        begin();
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    private void begin() throws IOException {
        if (!begun && format == TableFormat.CSV) {
            out.writeRaw(String.join(",", columns) + "\n");
        }
        begun = true;
    }

    private void writeObject(List<Cell> line) throws IOException {
        out.writeStartObject();
        for (int i = 0; i < line.size(); i++) {
            out.writeFieldName(columns.get(i));
            if (line.get(i).isNumber) {
                out.writeNumber(line.get(i).json);
            } else {
                out.writeString(line.get(i).json);
            }
        }
        out.writeEndObject();
    }

    /** An apostrophe keeps text as text. Text that starts with one gets another, so a program can always drop it. */
    private static String csvText(String text) {
        String cell = (MISREAD.matcher(text).matches() ? "'" : "") + ControlCharacters.escape(text, "\t\r\n");
        return NEEDS_QUOTES.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }
}
