package io.uncross.perf.flow;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.perf.flow.Workload.Style;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CancelSpotOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotMarketOrderDecoder;
import io.uncross.protocol.sbe.EndBlockDecoder;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.PostingDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.ReplaceOrderDecoder;
import io.uncross.protocol.schema.MessageValidator;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MarketMakerFlowTest {
    private static final int COMMANDS = 100_000;

    /** Applies a flow to an engine of its own, and counts commands and events by template. */
    private static final class Tally implements CommandSink {
        final EventLog events = new EventLog();
        final Engine engine = new Engine(events);
        final MessageValidator validator = new MessageValidator();
        final long[] counts = new long[500];
        long malformed;

        @Override
        public void accept(DirectBuffer buffer, int offset, int length) {
            malformed += validator.isWellFormed(buffer, offset, length) ? 0 : 1;
            counts[Templates.templateId(buffer, offset)]++;
            engine.apply(buffer, offset);
            events.drain((audience, event, at, size) -> counts[Templates.templateId(event, at)]++);
        }

        MarketMakerFlow setUp(Workload workload) {
            MarketMakerFlow flow = new MarketMakerFlow(workload, 7);
            flow.setUp(this);
            Arrays.fill(counts, 0);
            return flow;
        }

        double percent(int template) {
            return 100.0 * counts[template] / COMMANDS;
        }
    }

    @ParameterizedTest
    @EnumSource(Style.class)
    void everyCommandIsAcceptedAndTheExchangeStaysSound(Style style) {
        Tally counts = new Tally();
        counts.setUp(Workload.SPOT.in(style)).generate(COMMANDS, counts);

        assertThat(counts.malformed).isZero();
        assertThat(counts.counts[RefusedDecoder.TEMPLATE_ID]).isZero();
        assertThat(counts.counts[EndBlockDecoder.TEMPLATE_ID]).isEqualTo(COMMANDS / MarketMakerFlow.BLOCK_COMMANDS);
        assertThat(counts.percent(FillDecoder.TEMPLATE_ID)).isGreaterThan(6);
        assertThat(counts.engine.audit()).isEmpty();
    }

    @Test
    void theSpotFlowHasThePublishedMix() {
        Tally counts = new Tally();
        counts.setUp(Workload.SPOT).generate(COMMANDS, counts);

        assertThat(counts.percent(ReplaceOrderDecoder.TEMPLATE_ID)).isBetween(81.5, 82.5);
        assertThat(counts.percent(CreateSpotLimitOrderDecoder.TEMPLATE_ID)).isBetween(8.5, 9.5);
        assertThat(counts.percent(CancelSpotOrderDecoder.TEMPLATE_ID)).isBetween(5.5, 6.5);
        assertThat(counts.percent(CreateSpotMarketOrderDecoder.TEMPLATE_ID)).isBetween(2.5, 3.5);
    }

    @Test
    void theSameSeedGivesTheSameBytesHoweverTheFlowIsCut() {
        EncodedCommands whole = new EncodedCommands();
        EncodedCommands cut = new EncodedCommands();
        MarketMakerFlow first = new MarketMakerFlow(new Workload(Style.SPOT, 5, 50, 500, 100), 3);
        MarketMakerFlow second = new MarketMakerFlow(new Workload(Style.SPOT, 5, 50, 500, 100), 3);
        first.setUp(whole);
        first.generate(5000, whole);
        second.setUp(cut);
        second.generate(2000, cut);
        second.generate(3000, cut);

        assertThat(cut.buffer().byteArray()).isEqualTo(whole.buffer().byteArray());
    }

    @Test
    void aPeriodAfterEveryAccountTradedEachIsPaidAReward() {
        Tally counts = new Tally();
        MarketMakerFlow flow = counts.setUp(Workload.SPOT.in(Style.INCENTIVES));
        flow.tradeWithEveryAccount(counts);
        flow.skipTo(ExchangeSetup.START + ExchangeSetup.PERIOD_SECONDS + 1, counts);

        assertThat(counts.counts[PostingDecoder.TEMPLATE_ID]).isEqualTo(2L * Workload.SPOT.accounts());
    }
}
