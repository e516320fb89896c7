package io.uncross.gateway;

import io.uncross.engine.events.EventSink;
import io.uncross.gateway.limits.AccountQuotas;
import io.uncross.gateway.marketdata.BookScanner;
import io.uncross.gateway.marketdata.MarketDataPublisher;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.reports.LogonCompleter;
import io.uncross.gateway.reports.RecentEvents;
import io.uncross.gateway.reports.ReportRouter;
import io.uncross.gateway.requests.QueryScheduler;
import io.uncross.gateway.sequencing.ReleasedInput;
import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.gateway.session.AccountNames;
import io.uncross.gateway.session.KeyCache;
import io.uncross.gateway.session.ReportFilter;
import io.uncross.gateway.session.SessionRegistry;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.KeyUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OpenStreamDecoder;
import io.uncross.protocol.sbe.QueryDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.ShowBookPageDecoder;
import io.uncross.protocol.sbe.StreamOpenedDecoder;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.NanoClock;

/** Takes each released input and its events to the parts of the gateway that they concern. */
final class EventDispatcher {
    private final ReportRouter reports;
    private final RecentEvents recent;
    private final MarketDataPublisher marketData;
    private final BookScanner books;
    private final LogonCompleter logons;
    private final SessionRegistry sessions;
    private final KeyCache keys;
    private final AccountNames names;
    private final StateLoader stateLoader;
    private final QueryScheduler queries;
    private final AccountQuotas quotas;
    private final GatewayCounters counters;
    private final NanoClock clock;
    private final ReleasedInput input = new ReleasedInput();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final RefusedDecoder refused = new RefusedDecoder();

    private boolean commandHadEffect;

    EventDispatcher(
            ReportRouter reports,
            RecentEvents recent,
            MarketDataPublisher marketData,
            BookScanner books,
            LogonCompleter logons,
            SessionRegistry sessions,
            KeyCache keys,
            AccountNames names,
            StateLoader stateLoader,
            QueryScheduler queries,
            AccountQuotas quotas,
            GatewayCounters counters,
            NanoClock clock) {
        this.reports = reports;
        this.recent = recent;
        this.marketData = marketData;
        this.books = books;
        this.logons = logons;
        this.sessions = sessions;
        this.keys = keys;
        this.names = names;
        this.stateLoader = stateLoader;
        this.queries = queries;
        this.quotas = quotas;
        this.counters = counters;
        this.clock = clock;
    }

    void onInput(long sequence, DirectBuffer buffer, int offset, int length) {
        input.read(sequence, buffer, offset, length);
        commandHadEffect = false;
        reports.onInput(input);
        if (input.isCommand()) {
            recent.onCommand(sequence, input.stream(), input.number());
        }
        if (input.template() == OpenStreamDecoder.TEMPLATE_ID) {
            logons.onOpenStream(buffer, offset);
        }
    }

    /** A client's query comes in an envelope, so a bare one is the gateway's own. */
    void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        int event = Templates.templateId(buffer, offset);
        if (event == RefusedDecoder.TEMPLATE_ID && input.isRequest()) {
            counters.countRefusal(
                    refused.wrapAndApplyHeader(buffer, offset, header).error());
        } else if (event == AccountOpenedDecoder.TEMPLATE_ID) {
            names.update(buffer, offset);
        }
        if (input.isCommand()) {
            onCommandEvent(audience, event, buffer, offset, length);
        } else if (input.template() == QueryDecoder.TEMPLATE_ID) {
            onClientQueryRow(audience, event, buffer, offset, length);
        } else if (input.template() == ShowBookPageDecoder.TEMPLATE_ID) {
            books.onRow(event, buffer, offset, length, clock.nanoTime());
        } else {
            stateLoader.onRow(input, event, buffer, offset, clock.nanoTime());
        }
    }

    private void onCommandEvent(int audience, int event, DirectBuffer buffer, int offset, int length) {
        reports.onEvent(input, audience, event, buffer, offset, length);
        if (audience == EventSink.PUBLIC) {
            marketData.onEvent(event, buffer, offset, length);
        }
        if (audience != EventSink.PUBLIC || input.isRequest() || ReportFilter.isReferenceData(event)) {
            recent.onEvent(audience, buffer, offset, length);
        }
        commandHadEffect |= AccountQuotas.showsEffect(event);
        if (RequestEnvelope.isAnswer(event)) {
            onCommandEnd(
                    event == RefusedDecoder.TEMPLATE_ID
                            ? refused.wrapAndApplyHeader(buffer, offset, header).error()
                            : ErrorCode.NONE);
        } else if (event == KeyUpdateDecoder.TEMPLATE_ID) {
            sessions.onKeyUpdate(keys.update(buffer, offset));
        } else if (event == StreamOpenedDecoder.TEMPLATE_ID) {
            logons.onStreamOpened(buffer, offset);
        }
    }

    private void onCommandEnd(ErrorCode error) {
        reports.onInputEnd(input);
        marketData.onCommandEnd();
        sessions.onCommandEnd(input.sequence());
        logons.onCommandEnd(input.sequence(), error);
        if (input.isRequest()) {
            quotas.onReleased(input.sender(), input.length(), commandHadEffect);
        }
    }

    private void onClientQueryRow(int audience, int row, DirectBuffer buffer, int offset, int length) {
        reports.onEvent(input, audience, row, buffer, offset, length);
        queries.onRow(length);
        if (RequestEnvelope.isAnswer(row)) {
            reports.onInputEnd(input);
            queries.onAnswer(input, clock.nanoTime());
        }
    }
}
