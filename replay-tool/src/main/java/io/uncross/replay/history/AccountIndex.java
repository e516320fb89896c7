package io.uncross.replay.history;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.agrona.collections.LongArrayList;

/**
 * Finds an account's rows in one of the largest tables. An index of SQLite's own would take as long to keep as the table
 * does, since each row would go to another place in it. So this is a table in which one row lists many ids of an account.
 */
final class AccountIndex {
    private static final int MAX_IDS_PER_ROW = 100;

    private final PreparedStatement insert;

    private final Map<String, LongArrayList> waiting = new HashMap<>();

    AccountIndex(Connection connection, String table) throws SQLException {
        insert = connection.prepareStatement("INSERT INTO " + table + "_by_account VALUES (?, ?, ?)");
    }

    static String createSql(String table) {
        return "CREATE TABLE " + table
                + "_by_account (account TEXT, last_id INTEGER, ids TEXT, PRIMARY KEY (account, last_id)) WITHOUT ROWID";
    }

    /** See {@link SqlTable#selectSql}. SQLite sorts one list at a time, so it reads only as far as its caller does. */
    static String selectSql(String table, String direction) {
        return """
            SELECT found.* FROM TABLE_by_account AS list CROSS JOIN json_each(list.ids) AS item CROSS JOIN TABLE AS found
            WHERE list.account = ?1 AND found.id = item.value AND item.value BETWEEN ?2 AND ?3 AND list.last_id BETWEEN ?2
              AND coalesce((SELECT min(last_id) FROM TABLE_by_account WHERE account = ?1 AND last_id >= ?3), ?3)
            ORDER BY list.last_id DIRECTION, item.value DIRECTION""".replace("TABLE", table).replace("DIRECTION", direction);
    }

    /** Ids must come in rising order. */
    void add(String account, long id) throws SQLException {
        LongArrayList ids = waiting.computeIfAbsent(account, first -> new LongArrayList());
        ids.addLong(id);
        if (ids.size() == MAX_IDS_PER_ROW) {
            write(account, ids);
            waiting.remove(account);
        }
    }

    void write() throws SQLException {
        for (Map.Entry<String, LongArrayList> list : waiting.entrySet()) {
            write(list.getKey(), list.getValue());
        }
        waiting.clear();
    }

    private void write(String account, LongArrayList ids) throws SQLException {
        insert.setString(1, account);
        insert.setLong(2, ids.getLong(ids.size() - 1));
        insert.setString(3, Arrays.toString(ids.toLongArray()).replace(" ", ""));
        insert.executeUpdate();
    }
}
