package io.uncross.replay.history;

import io.uncross.journal.History;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Builds databases, and reads them with plain SQL. */
final class Databases {
    private Databases() {}

    static Path build(Path data, Path file) throws IOException {
        try (HistoryFollower follower = HistoryFollower.open(History.open(data), file)) {
            catchUp(follower);
        }
        return file;
    }

    static void catchUp(HistoryFollower follower) throws IOException {
        do {
            follower.poll();
        } while (!follower.isCaughtUp());
    }

    /** Each row as its cells, with a bar between them. */
    static List<String> rows(Path file, String... queries) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
                Statement statement = connection.createStatement()) {
            for (String query : queries) {
                ResultSet found = statement.execute(query) ? statement.getResultSet() : null;
                while (found != null && found.next()) {
                    StringJoiner cells = new StringJoiner("|");
                    for (int column = 1; column <= found.getMetaData().getColumnCount(); column++) {
                        cells.add(found.getString(column));
                    }
                    rows.add(cells.toString());
                }
            }
        }
        return rows;
    }

    static List<String> everyRow(Path file) throws SQLException {
        return rows(
                file,
                Stream.of("orders", "fills", "ledger", "trades", "funding", "liquidations", "candles", "progress")
                        .map(table -> "SELECT * FROM " + table)
                        .toArray(String[]::new));
    }
}
