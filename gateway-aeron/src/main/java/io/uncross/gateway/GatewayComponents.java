package io.uncross.gateway;

import io.uncross.gateway.connection.BacklogLimit;
import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.connection.ConnectionLimit;
import io.uncross.gateway.limits.AccountQuotas;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.limits.NodeCapacity;
import io.uncross.gateway.marketdata.BookScanner;
import io.uncross.gateway.marketdata.MarketDataPublisher;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.reports.LogonCompleter;
import io.uncross.gateway.reports.PastReportService;
import io.uncross.gateway.reports.RecentEvents;
import io.uncross.gateway.reports.ReportRecovery;
import io.uncross.gateway.reports.ReportRouter;
import io.uncross.gateway.requests.QueryScheduler;
import io.uncross.gateway.requests.RequestGate;
import io.uncross.gateway.requests.RequestValidator;
import io.uncross.gateway.requests.SessionAdmission;
import io.uncross.gateway.requests.SessionHandler;
import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.gateway.sequencing.Sequencer;
import io.uncross.gateway.session.AccountNames;
import io.uncross.gateway.session.DisconnectTimers;
import io.uncross.gateway.session.HistoryCheck;
import io.uncross.gateway.session.KeyCache;
import io.uncross.gateway.session.SessionControl;
import io.uncross.gateway.session.SessionRegistry;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.agrona.concurrent.NanoClock;

/** Makes the parts that lie between a {@link Gateway}'s connections and its sequencer, and gives each the others that it uses. */
final class GatewayComponents {
    final KeyCache keys = new KeyCache();
    final AccountQuotas quotas;
    final NodeCapacity capacity;
    final SessionControl control;
    final DisconnectTimers disconnectTimers;
    final SessionRegistry sessions;
    final BookScanner books;
    final StateLoader stateLoader;
    final QueryScheduler queries;
    final SessionAdmission admission;
    final ReportRecovery recovery;
    final EventDispatcher dispatcher;

    private final ExecutorService history = newDaemonExecutor("uncross-history");
    private final PastReportService pastReports;

    GatewayComponents(
            Sequencer sequencer,
            List<ClientConnection> connections,
            ConnectionLimit connectionLimit,
            BacklogLimit backlogs,
            GatewayLimits limits,
            GatewayCounters counters) {
        NanoClock clock = connectionLimit.transport()::nowNanos;
        quotas = new AccountQuotas(limits, clock);
        capacity = new NodeCapacity(limits, sequencer.directory(), sequencer::stateBytes, quotas, counters);
        counters.register(backlogs);
        counters.register(capacity);
        counters.limit("report_backlog");

        InputEncoder inputs = new InputEncoder(sequencer, quotas);
        AccountNames names = new AccountNames();
        HistoryCheck historyCheck = new HistoryCheck();
        control = new SessionControl(connections, names, clock);
        disconnectTimers = new DisconnectTimers(inputs, limits);
        sessions = new SessionRegistry(limits, counters, disconnectTimers);
        books = new BookScanner(inputs, backlogs, limits);
        MarketDataPublisher marketData = new MarketDataPublisher(books, limits, counters);
        stateLoader = new StateLoader(sequencer, inputs, keys, marketData, disconnectTimers, historyCheck);

        queries = new QueryScheduler(backlogs);
        RequestGate gate = new RequestGate(
                new RequestValidator(sequencer.hasBlockClock()),
                inputs,
                queries,
                marketData,
                books,
                capacity,
                counters);
        pastReports = new PastReportService(sequencer.directory(), sessions, history, capacity, limits, counters);
        SessionAdmission.HandlerFactory handlers = (connection, session, nowNanos) -> new SessionHandler(
                connection, session, gate, sessions, marketData, pastReports, limits, counters, nowNanos);
        admission = new SessionAdmission(
                keys,
                names,
                sessions,
                historyCheck,
                quotas,
                connectionLimit,
                inputs,
                stateLoader::isReady,
                limits,
                counters,
                handlers);

        RecentEvents recent = new RecentEvents(limits.historyBytes());
        recovery = new ReportRecovery(sequencer, recent, pastReports, history, capacity, limits, counters);
        LogonCompleter logons = new LogonCompleter(sessions, disconnectTimers, historyCheck, recovery);
        dispatcher = new EventDispatcher(
                new ReportRouter(sessions),
                recent,
                marketData,
                books,
                logons,
                sessions,
                keys,
                names,
                stateLoader,
                queries,
                quotas,
                counters,
                clock);
    }

    static ExecutorService newDaemonExecutor(String name) {
        return Executors.newSingleThreadExecutor(task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
    }

    void close() {
        pastReports.close();
        history.shutdown();
    }
}
