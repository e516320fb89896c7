package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.events.EventSink;
import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.journal.History;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.RequestRepeatedDecoder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.agrona.DirectBuffer;

/** Holds what each trader was told against what one member's journal says, event by event. */
final class SoakAudit implements History.Listener {
    private final Map<Integer, Comparison> byAccount = new HashMap<>();
    private final Map<Long, Comparison> byStream = new HashMap<>();
    private final Path directory;
    private Comparison requester;
    private long sequence;
    private long request;

    private SoakAudit(Path directory, List<SoakTrader> traders) {
        this.directory = directory;
        for (SoakTrader trader : traders) {
            Comparison comparison = new Comparison(trader);
            byAccount.put(trader.account(), comparison);
            byStream.put(trader.stream(), comparison);
        }
    }

    static void check(Path directory, List<SoakTrader> traders) throws IOException {
        SoakAudit audit = new SoakAudit(directory, traders);
        History history = History.open(directory);
        history.replay(0, history.extent().sequence(), audit);
        audit.byAccount.values().forEach(Comparison::finish);
    }

    @Override
    public void onCommand(long commandSequence, DirectBuffer buffer, int offset, int length) {
        sequence = commandSequence;
        requester = byStream.get(RequestEnvelope.stream(buffer, offset));
        request = RequestEnvelope.number(buffer, offset);
    }

    @Override
    public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        if (Templates.templateId(buffer, offset) == RequestRepeatedDecoder.TEMPLATE_ID) {
            requester = null;
        }
        Comparison recipient = audience == EventSink.REQUESTER ? requester : byAccount.get(audience);
        SoakReport report =
                recipient == null ? null : SoakReport.of(recipient == requester ? request : 0, buffer, offset, length);
        if (report != null) {
            recipient.expect(report);
        }
    }

    private final class Comparison {
        private final SoakTrader trader;
        private final Set<SoakReport> unconfirmed;
        private int next;

        Comparison(SoakTrader trader) {
            this.trader = trader;
            unconfirmed = new HashSet<>(trader.toldAfterWaking);
        }

        void expect(SoakReport journaled) {
            unconfirmed.remove(journaled);
            SoakReport told;
            do {
                told = next < trader.record.size() ? trader.record.get(next++) : null;
            } while (told != null && !told.equals(journaled) && told.isRefusalAtALimit());
            if (!journaled.equals(told)) {
                throw new AssertionError("command " + sequence + " of " + directory + " gives " + journaled + ", but "
                        + trader.name + " was told " + told);
            }
        }

        void finish() {
            assertThat(trader.record.subList(next, trader.record.size()))
                    .as("what %s was told and %s lacks", trader.name, directory)
                    .allMatch(SoakReport::isRefusalAtALimit);
            assertThat(unconfirmed)
                    .as("what a woken bot of %s was told and %s lacks", trader.name, directory)
                    .allMatch(SoakReport::isRefusalAtALimit);
        }
    }
}
