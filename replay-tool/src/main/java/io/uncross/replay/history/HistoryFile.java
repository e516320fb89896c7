package io.uncross.replay.history;

import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/** Opens the database, makes its tables, and refuses a file that is something else. */
final class HistoryFile {
    /** "UNCR", which SQLite keeps in the file's header. */
    private static final int APPLICATION_ID = 0x554E4352;

    /** Rises when a release changes the tables or what they hold. */
    private static final int VERSION = 1;

    private static final int BUSY_TIMEOUT_MILLIS = 10_000;
    private static final int WRITER_CACHE_KIB = 64 * 1024;
    private static final int PAGES_BETWEEN_WAL_CHECKPOINTS = 16_384;
    private static final int PAGE_BYTES = 8192;

    /** The file is a history database, but of no use unless it is built again. */
    static final class OutdatedException extends UncrossException {
        private static final long serialVersionUID = 1;

        OutdatedException(int exitStatus, String cause) {
            super(exitStatus, cause + "; delete it to have it built again", null);
        }
    }

    private HistoryFile() {}

    /** Creates the file if it is missing. Only its owner may read a new one, since it has every account's business. */
    static Connection openToWrite(Path file) throws SQLException {
        createIfMissing(file);
        SQLiteConfig config = new SQLiteConfig();
        config.setCacheSize(-WRITER_CACHE_KIB);
        // A power cut may then lose the latest transactions, but only whole ones, and the journal has them still.
        config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
        config.setGetGeneratedKeys(false);
        config.setPageSize(PAGE_BYTES);
        Connection connection = open(file, config);
        try (Statement statement = connection.createStatement()) {
            boolean isNew = number(connection, "SELECT count(*) FROM sqlite_schema") == 0;
            if (!isNew) {
                checkHeader(connection, file);
            }
            statement.execute("PRAGMA journal_mode = WAL");
            statement.execute("PRAGMA wal_autocheckpoint = " + PAGES_BETWEEN_WAL_CHECKPOINTS);
            connection.setAutoCommit(false);
            if (isNew) {
                createTables(statement);
            }
            connection.commit();
            return connection;
        } catch (SQLException | RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    static Connection openToRead(Path file) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        Connection connection = open(file, config);
        try {
            checkHeader(connection, file);
            return connection;
        } catch (SQLException | RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    /** The first cell of a query's answer. */
    static long number(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            return row.next() ? row.getLong(1) : 0;
        }
    }

    /** The last command that the tables cover. */
    static BlockMoment position(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT time, block, sequence FROM progress")) {
            row.next();
            return new RowCells(row).moment();
        }
    }

    static UncrossException failure(Path file, SQLException cause) {
        if (cause.getErrorCode() == SQLiteErrorCode.SQLITE_NOTADB.code) {
            return notHistory(file);
        }
        if (cause.getErrorCode() == SQLiteErrorCode.SQLITE_BUSY.code) {
            return otherWriter(file);
        }
        if (cause.getErrorCode() == SQLiteErrorCode.SQLITE_CORRUPT.code) {
            return new OutdatedException(UncrossException.FAILED, file + " is damaged");
        }
        return UncrossException.failed("cannot use " + file + ": " + cause.getMessage());
    }

    static UncrossException otherWriter(Path file) {
        return UncrossException.failed("another process is writing " + file);
    }

    static UncrossException otherHistory(Path file, String evidence) {
        return new OutdatedException(
                UncrossException.FAILED, file + " was made from a journal with another history: " + evidence);
    }

    private static Connection open(Path file, SQLiteConfig config) throws SQLException {
        config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
        config.resetOpenMode(SQLiteOpenMode.CREATE);
        config.setOpenMode(SQLiteOpenMode.NOMUTEX);
        // As a URI, since the driver would take a question mark in a plain name for the start of its options.
        return config.createConnection("jdbc:sqlite:" + file.toUri());
    }

    private static void createIfMissing(Path file) {
        if (Files.isRegularFile(file)) {
            if (file.toFile().length() == 1) {
                // SQLite takes a file of one byte for an empty one.
                throw notHistory(file);
            }
            return;
        }
        if (Files.exists(file)) {
            throw UncrossException.unusable("cannot use " + file + " as the database: it is not a file");
        }
        try {
            // SQLite would apply the log of a deleted database to the new one.
            Files.deleteIfExists(Path.of(file + "-wal"));
            Files.deleteIfExists(Path.of(file + "-shm"));
            if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            } else {
                Files.createFile(file);
            }
        } catch (IOException e) {
            throw UncrossException.ofFile("cannot create " + file, e);
        }
    }

    private static void createTables(Statement statement) throws SQLException {
        for (SqlTable<?> table : List.of(
                OrderRecord.TABLE,
                FillRecord.TABLE,
                LedgerEntry.TABLE,
                TradeRecord.TABLE,
                FundingRecord.TABLE,
                LiquidationRecord.TABLE)) {
            table.create(statement);
        }
        statement.execute(CandleRecorder.CREATE_TABLE);
        statement.execute(ResumePoint.CREATE_TABLE);
        statement.execute("CREATE TABLE progress (time INTEGER, block INTEGER, sequence INTEGER, digest INTEGER)");
        statement.execute("INSERT INTO progress VALUES (0, 0, 0, 0)");
        statement.execute("PRAGMA application_id = " + APPLICATION_ID);
        statement.execute("PRAGMA user_version = " + VERSION);
    }

    private static void checkHeader(Connection connection, Path file) throws SQLException {
        if (number(connection, "PRAGMA application_id") != APPLICATION_ID) {
            throw notHistory(file);
        }
        if (number(connection, "PRAGMA user_version") != VERSION) {
            throw new OutdatedException(UncrossException.UNUSABLE, file + " was made by a release with other tables");
        }
    }

    private static UncrossException notHistory(Path file) {
        return UncrossException.unusable(file + " is not a history database, and is left as it is");
    }
}
