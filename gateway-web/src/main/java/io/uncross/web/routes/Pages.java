package io.uncross.web.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.io.InputException;
import io.uncross.replay.history.PageQuery;
import io.uncross.web.http.HttpCall;
import io.uncross.web.http.HttpReply;
import io.uncross.web.http.HttpRoute;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cuts lists into pages. */
final class Pages {
    private static final int DEFAULT_LIMIT = 100;
    /** A page counts as one more request for each so many rows. */
    private static final int ROWS_PER_REQUEST = 100;

    private static final String CURSOR = "cursor";

    private Pages() {}

    static HttpRoute paged(HttpRoute route, String name, ObjectNode row) {
        return route.parameter(
                        "query", "limit", "integer", "The most rows: 100 unless given, and never more than 1,000.")
                .parameter("query", CURSOR, "string", "The next of the page before.")
                .gives(Shapes.page(name, row));
    }

    /** For a list that comes from the history. */
    static HttpRoute timed(HttpRoute route, String name, ObjectNode row) {
        ObjectNode behind =
                Shapes.of("boolean").put("description", "Present if the history lacks the latest commands.");
        return paged(route, name, row)
                .gives(Shapes.with(Shapes.page(name, row), "behind", behind))
                .parameter("query", "from", "integer", "The earliest time.")
                .parameter("query", "to", "integer", "The latest time, which is included.");
    }

    static int limit(HttpCall call) {
        return (int) Math.min(PageQuery.MAX_LIMIT, call.number("limit", DEFAULT_LIMIT, 1, Long.MAX_VALUE));
    }

    static PageQuery query(HttpCall call) {
        return new PageQuery(
                call.number(CURSOR, 0, 0, Long.MAX_VALUE),
                limit(call),
                true,
                call.number("from", 0, 0, Long.MAX_VALUE),
                call.number("to", Long.MAX_VALUE, 0, Long.MAX_VALUE));
    }

    static ObjectNode page(HttpCall call, String name, List<ObjectNode> rows, @Nullable String next) {
        call.charge(rows.size() / ROWS_PER_REQUEST);
        ObjectNode page = JsonValues.object();
        page.putArray(name).addAll(rows);
        return page.put("next", next);
    }

    /** A page of a list that may change between requests. The cursor is the last row's key, so no row that stays is missed or repeated. */
    static HttpReply byKey(HttpCall call, String name, Stream<ObjectNode> rows, Function<ObjectNode, String> key) {
        NavigableMap<String, ObjectNode> sorted = new TreeMap<>();
        rows.forEach(row -> sorted.put(HexFormat.of().formatHex(key.apply(row).getBytes(UTF_8)), row));
        String cursor = call.parameter(CURSOR).orElse("");
        if (!cursor.chars().allMatch(HexFormat::isHexDigit)) {
            throw ApiException.invalid(
                    "cursor " + InputException.quote(cursor) + " must be the next of an earlier page");
        }
        NavigableMap<String, ObjectNode> rest = sorted.tailMap(cursor, false);
        List<String> keys = rest.keySet().stream().limit(limit(call)).toList();
        return HttpReply.json(page(
                call,
                name,
                keys.stream().map(rest::get).toList(),
                keys.size() < rest.size() ? keys.get(keys.size() - 1) : null));
    }
}
