package io.uncross.gateway.reports;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.limits.NodeCapacity;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.gateway.session.ClientSession;
import io.uncross.gateway.session.SessionRegistry;
import io.uncross.journal.log.LogThrottle;
import io.uncross.protocol.sbe.ReportsStatus;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Answers {@code ReportsSince}, a page for each request. Sessions take turns with the history thread and its second engine.
 * An account pays for the time of its turns, and waits while it has had more than its share.
 */
public final class PastReportService {
    /** How long a turn may go on while others wait, from when it has new reports; and how long it waits for its client. */
    private static final long TURN_NANOS = SECONDS.toNanos(5);

    private static final long LOOK_NANOS = MILLISECONDS.toNanos(1);

    /** A page is read only for a client that has less than this to read. */
    private static final int MAX_UNREAD = 256 * 1024;

    private static final int LOG_LINES_PER_WINDOW = 2;

    private record PageRequest(long position, long time) {}

    /** The session that has the second engine, and the request that its cursor can answer next. */
    private static final class ReaderTurn {
        final ClientSession session;
        final ReportCursor cursor;
        final long beganNanos;
        PageRequest next;

        @Nullable
        CompletableFuture<ReportCursor.ReportPage> page;

        long lastPageNanos;
        OptionalLong firstProgressNanos = OptionalLong.empty();

        ReaderTurn(ClientSession session, ReportCursor cursor, PageRequest first, long nowNanos) {
            this.session = session;
            this.cursor = cursor;
            next = first;
            beganNanos = nowNanos;
            lastPageNanos = nowNanos;
        }

        boolean hasHadItsTime(long nowNanos) {
            return nowNanos - firstProgressNanos.orElse(nowNanos) > TURN_NANOS;
        }
    }

    private final Path directory;
    private final SessionRegistry sessions;
    private final Executor background;
    private final NodeCapacity capacity;
    private final GatewayLimits limits;
    private final LimitCounter rateLimit;
    private final LimitCounter memoryLimit;
    private final LogThrottle log = new LogThrottle(LOG_LINES_PER_WINDOW);

    /** The requests with no answer yet, oldest first. A session has one at most. */
    private final Map<ClientSession, PageRequest> requests = new LinkedHashMap<>();

    private @Nullable ReaderTurn turn;
    private long nextLookNanos;

    public PastReportService(
            Path directory,
            SessionRegistry sessions,
            Executor background,
            NodeCapacity capacity,
            GatewayLimits limits,
            GatewayCounters counters) {
        this.directory = directory;
        this.sessions = sessions;
        this.background = background;
        this.capacity = capacity;
        this.limits = limits;
        rateLimit = counters.limit("past_reports_rate");
        memoryLimit = counters.limit("catch_up_memory");
    }

    /** Returns false if the request breaks the protocol. */
    public boolean onRequest(ClientSession session, long position, long time, long nowNanos) {
        if (position < 0 || time < 0 || requests.containsKey(session)) {
            return false;
        }
        if (!session.mayRead()) {
            session.connection().writer().reportsPageEnd(ReportsStatus.UNAUTHORIZED, -1);
            return true;
        }
        long newest = sessions.positionOf(session);
        if (position >= newest) {
            ReportsStatus status = position == newest ? ReportsStatus.COMPLETE : ReportsStatus.UNKNOWN_POSITION;
            session.connection().writer().reportsPageEnd(status, newest);
            return true;
        }
        if (!session.quota().hasRoomForReplay(nowNanos)) {
            rateLimit.onReachedBy(session.connection());
        }
        requests.put(session, new PageRequest(position, time));
        return true;
    }

    /** Frees the second engine, once the history thread has done with it. */
    public void close() {
        if (turn != null) {
            background.execute(turn.cursor::close);
        }
    }

    boolean holdsSecondEngine() {
        return turn != null;
    }

    /** @param givesWay whether a session that resumes needs the second engine, which comes first */
    void poll(long nowNanos, boolean givesWay) {
        if ((turn == null && requests.isEmpty()) || nowNanos < nextLookNanos) {
            return;
        }
        nextLookNanos = nowNanos + LOOK_NANOS;
        requests.keySet().removeIf(session -> !session.connection().isOpen());
        ReaderTurn current = turn;
        if (current == null) {
            if (!givesWay) {
                nextInLine(nowNanos).ifPresent(session -> begin(session, nowNanos));
            }
        } else if (current.page == null) {
            continueOrEnd(current, nowNanos, givesWay);
        } else if (current.page.isDone() && !current.session.isInGroup()) {
            deliver(current, current.page.join(), nowNanos);
        }
    }

    private Optional<ClientSession> nextInLine(long nowNanos) {
        return requests.keySet().stream()
                .filter(session -> turn == null || session != turn.session)
                .filter(session -> hasRoom(session) && session.quota().hasRoomForReplay(nowNanos))
                .findFirst();
    }

    private void begin(ClientSession session, long nowNanos) {
        PageRequest request = Objects.requireNonNull(requests.get(session));
        if (capacity.tryReserveSecondState()) {
            ReportCursor cursor = new ReportCursor(
                    directory,
                    session.filter(),
                    request.position,
                    request.time,
                    sessions.positionOf(session),
                    limits.pastReportCommands(),
                    log);
            turn = new ReaderTurn(session, cursor, request, nowNanos);
        } else {
            memoryLimit.onReachedBy(session.connection());
            requests.remove(session);
            session.connection().writer().reportsPageEnd(ReportsStatus.MEMORY_LOW, -1);
        }
    }

    private void continueOrEnd(ReaderTurn current, long nowNanos, boolean givesWay) {
        PageRequest request = requests.get(current.session);
        boolean abandoned = !current.session.connection().isOpen()
                || (request != null && !request.equals(current.next))
                || nowNanos - current.lastPageNanos > TURN_NANOS;
        if (givesWay
                || abandoned
                || (current.hasHadItsTime(nowNanos) && nextInLine(nowNanos).isPresent())) {
            end(current, nowNanos);
        } else if (request != null && hasRoom(current.session)) {
            current.page = CompletableFuture.supplyAsync(current.cursor::nextPage, background);
        }
    }

    private void deliver(ReaderTurn current, ReportCursor.ReportPage page, long nowNanos) {
        boolean more = page.status() == ReportsStatus.MORE;
        current.page = null;
        current.lastPageNanos = nowNanos;
        if (more && page.position() == current.next.position) {
            return; // It is still on its way from the snapshot to the position that was asked for.
        }
        if (current.firstProgressNanos.isEmpty()) {
            current.firstProgressNanos = OptionalLong.of(nowNanos);
        }
        current.next = new PageRequest(page.position(), current.next.time);
        requests.remove(current.session);
        ClientConnection connection = current.session.connection();
        if (connection.isOpen()) {
            connection.sendShared(page.messages());
            connection.writer().reportsPageEnd(page.status(), page.position());
        }
        if (!more) {
            end(current, nowNanos);
        }
    }

    /** A request that is left goes to the back of the line. */
    private void end(ReaderTurn current, long nowNanos) {
        turn = null;
        current.cursor.close();
        capacity.releaseSecondState();
        current.session.quota().chargeForReplay(nowNanos - current.beganNanos, nowNanos);
        PageRequest unanswered = requests.remove(current.session);
        if (unanswered != null) {
            requests.put(current.session, unanswered);
        }
    }

    private static boolean hasRoom(ClientSession session) {
        return session.connection().unsent() < MAX_UNREAD;
    }
}
