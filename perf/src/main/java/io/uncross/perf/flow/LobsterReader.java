package io.uncross.perf.flow;

import io.uncross.perf.input.DelimitedReader;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a LOBSTER message file. With a header row, the columns may be in any order. */
final class LobsterReader {
    static final int SUBMISSION = 1;

    static final int DELETION = 3;
    static final int EXECUTION = 4;

    private static final int TRADING_HALT = 7;
    private static final BigDecimal DAY_SECONDS = BigDecimal.valueOf(86_400);
    private static final long MAX_SIZE = 1_000_000_000;
    private static final long MAX_PRICE = 1_000_000_000_000L;

    /** In the order of a file that has no header. */
    private enum Column {
        TIME("time.*|seconds.*"),
        TYPE(".*type|event"),
        ORDER_ID("(order)?(id|ref.*)"),
        SIZE("size|shares|quantity|qty|volume"),
        PRICE("price.*"),
        SIDE("side|(trade)?direction");

        private final String headings;

        Column(String headings) {
            this.headings = headings;
        }
    }

    /**
     * A row.
     *
     * @param millisecond after midnight
     * @param price in ten-thousandths of a dollar
     * @param buy the side of the resting order
     */
    record Message(long millisecond, int type, long orderId, long size, long price, boolean buy) {}

    private final DelimitedReader rows;
    private final Map<Column, Integer> positions = new EnumMap<>(Column.class);
    private int width;
    private boolean started;
    private BigDecimal lastTime = BigDecimal.ZERO;

    LobsterReader(DelimitedReader rows) {
        this.rows = rows;
        for (Column column : Column.values()) {
            positions.put(column, width++);
        }
    }

    @Nullable
    Message next() {
        List<String> row = rows.next();
        if (!started && row != null && row.size() >= width && row.stream().noneMatch(DelimitedReader::isNumber)) {
            readHeader(row);
            row = rows.next();
        }
        started = true;
        return row == null ? null : parse(row);
    }

    private void readHeader(List<String> header) {
        List<String> words = header.stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
                .toList();
        width = header.size();
        positions.replaceAll((column, usual) -> IntStream.range(0, width)
                .filter(position -> words.get(position).matches(column.headings))
                .findFirst()
                .orElse(usual));
        if (Set.copyOf(positions.values()).size() < positions.size()) {
            throw rows.error("the header must name the columns time, type, order id, size, price and side");
        }
    }

    private Message parse(List<String> row) {
        // LOBSTER may add a column with the market participant's name.
        boolean named = row.size() == width + 1 && row.get(width).matches("[A-Za-z]+");
        if (row.size() <= Collections.max(positions.values()) || (row.size() > width && !named)) {
            throw rows.error("a row must have " + width
                    + " fields (time, type, order id, size, price, side), but this has " + row.size());
        }
        long millisecond = millisecond(field(row, Column.TIME));
        int type = (int) rows.whole("type", field(row, Column.TYPE), SUBMISSION, TRADING_HALT);
        // Halts and cross trades put -1 and 0 where an order has its figures.
        long least = type > EXECUTION ? -1 : 1;
        return new Message(
                millisecond,
                type,
                rows.whole("order id", field(row, Column.ORDER_ID), least, Long.MAX_VALUE),
                rows.whole("size", field(row, Column.SIZE), least, MAX_SIZE),
                rows.whole("price", field(row, Column.PRICE), least, MAX_PRICE),
                isBuy(field(row, Column.SIDE)));
    }

    private String field(List<String> row, Column column) {
        return row.get(Objects.requireNonNull(positions.get(column)));
    }

    private long millisecond(String field) {
        BigDecimal time = rows.number("time", field);
        if (time.signum() < 0 || time.compareTo(DAY_SECONDS) > 0) {
            throw rows.error("time", field, "must be in seconds after midnight, from 0 to 86400");
        }
        if (time.compareTo(lastTime) < 0) {
            throw rows.error("time", field, "must not be before that of the row above");
        }
        lastTime = time;
        return time.movePointRight(3).longValue();
    }

    private boolean isBuy(String field) {
        if (field.equalsIgnoreCase("buy") || field.equalsIgnoreCase("sell")) {
            return field.equalsIgnoreCase("buy");
        }
        if (!DelimitedReader.isNumber(field) || new BigDecimal(field).abs().compareTo(BigDecimal.ONE) != 0) {
            throw rows.error("side", field, "must be 1 for a buy or -1 for a sell");
        }
        return !field.startsWith("-");
    }
}
