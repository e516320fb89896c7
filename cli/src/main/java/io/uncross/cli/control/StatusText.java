package io.uncross.cli.control;

import io.uncross.cli.terminal.TextColumns;
import io.uncross.gateway.cluster.MemberProgress;
import io.uncross.gateway.session.SessionInfo;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Writes a node's status for a person. */
final class StatusText {

    private static final List<String> UNITS = List.of("KB", "MB", "GB", "TB");

    private StatusText() {}

    static String of(NodeStatus status) {
        return String.format(
                        Locale.ROOT,
                        """
                release   %s
                versions  format %d, rules %d, schema %d
                node key  %s
                role      %s
                health    %s
                commands  %d, of which %d are not yet on disk
                disk      %s free
                heap      %s free of %s; the state takes %s
                """,
                        status.release(),
                        status.formatVersion(),
                        status.rulesVersion(),
                        status.schemaVersion(),
                        status.nodeKey() == null ? "none that can be pinned" : status.nodeKey(),
                        role(status),
                        status.healthy() ? "ok" : "not serving",
                        status.commands(),
                        status.unforcedCommands(),
                        size(status.diskFreeBytes()),
                        size(status.heap().freeBytes()),
                        size(status.heap().maxBytes()),
                        size(status.stateBytes()))
                + sessions(status.sessions());
    }

    private static String role(NodeStatus status) {
        MemberProgress member = status.member();
        return member == null
                ? status.role()
                : String.format(
                        Locale.ROOT,
                        "%s, member %d, term %d\nlag       %s, %.1f s",
                        member.role(),
                        member.member(),
                        member.term(),
                        size(member.lagBytes()),
                        member.lagSeconds());
    }

    private static String sessions(@Nullable List<SessionInfo> sessions) {
        if (sessions == null) {
            return "sessions  unknown: the gateway's thread does not answer\n";
        }
        TextColumns table = new TextColumns("lllrrrrrr")
                .row("id", "account", "address", "requests/s", "requests", "backlog", "age", "schema", "encrypted");
        sessions.forEach(session -> addRow(table, session));
        return "sessions  " + sessions.size() + "\n" + (sessions.isEmpty() ? "" : "\n" + table);
    }

    private static void addRow(TextColumns table, SessionInfo session) {
        table.row(
                Long.toString(session.id()),
                session.account().isEmpty() ? "(no key)" : session.account(),
                session.address(),
                Long.toString(Math.round(session.requestsPerSecond())),
                Long.toString(session.requests()),
                size(session.backlogBytes()),
                session.ageSeconds() + " s",
                Integer.toString(session.schemaVersion()),
                session.encrypted() ? "yes" : "no");
    }

    private static String size(long bytes) {
        if (bytes < 1024) {
            return bytes + " B";
        }
        int unit = Math.min(UNITS.size(), (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes)) / 10);
        return String.format(
                Locale.ROOT, "%.1f %s", (double) bytes / (double) (1L << (10 * unit)), UNITS.get(unit - 1));
    }
}
