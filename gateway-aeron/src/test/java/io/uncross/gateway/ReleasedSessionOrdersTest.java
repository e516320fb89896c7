package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.MarketListener;
import io.uncross.client.MarketView;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.MarketDataEndDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.protocol.sbe.TradingMode;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A session of schema 0 knows no time in force, self-trade prevention or trading mode, and still follows its orders. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ReleasedSessionOrdersTest {
    private static final String ORDER =
            "{'op':'create_spot_limit_order','subaccount':'alice/0','market':'ETH/USDT','quantity':'1','side':'%s','price':'%d'%s}";

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();

    @TempDir
    private Path folder;

    @Test
    void itHearsOfEachOrderThatANewRuleCancelsWithAReasonThatItKnows() throws Exception {
        try (TestNode node = new TestNode(folder);
                RawClient old = RawClient.loggedOn(node, node.trader("alice"))) {
            node.ok(ORDER.formatted("buy", 1, ",'time_in_force':'ioc'"));
            node.ok(ORDER.formatted("buy", 2, ",'time_in_force':'fok'"));
            node.ok(ORDER.formatted("buy", 3, ",'expires_at':1704067201"));
            node.ok(ORDER.formatted("buy", 10, ""));
            node.ok(ORDER.formatted("sell", 10, ",'self_trade':'cancel_oldest'"));
            node.ok("{'op':'end_block'}");
            node.ok("{'op':'begin_block','time':1704067201}");
            node.ok("{'op':'set_trading_mode','market':'ETH/USDT','mode':'halted'}");
            node.ok("{'op':'set_trading_mode','market':'ETH/USDT','mode':'open'}");
            node.ok(ORDER.formatted("buy", 4, ""));
            node.ok("{'op':'suspend_account','account':'alice'}");
            node.ok("{'op':'resume_account','account':'alice'}");
            node.ok(ORDER.formatted("buy", 5, ""));
            node.ok("{'op':'cancel_all_after','sender':'alice','seconds':1}");
            node.ok("{'op':'end_block'}");
            node.ok("{'op':'begin_block','time':1704067202}");
            old.await(() -> ofKind(old, OrderCancelledDecoder.TEMPLATE_ID).size() == 7);

            assertThat(ofKind(old, OrderAcceptedDecoder.TEMPLATE_ID))
                    .extracting(report -> new OrderAcceptedDecoder()
                            .wrapAndApplyHeader(report, 0, header)
                            .order()
                            .orderId())
                    .containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L);
            assertThat(ofKind(old, OrderCancelledDecoder.TEMPLATE_ID))
                    .extracting(report -> new OrderCancelledDecoder().wrapAndApplyHeader(report, 0, header))
                    .extracting(cancel -> cancel.orderId() + " " + cancel.reason())
                    .containsExactly(
                            "2 UNFILLED",
                            "4 INVALID",
                            "1 UNFILLED",
                            "3 EXPIRED",
                            "5 MARKET_CLOSED",
                            "6 REQUESTED",
                            "7 REQUESTED");
            assertThat(old.all)
                    .allMatch(
                            message -> header.wrap(new UnsafeBuffer(message), 0).version() == 0);
        }
    }

    @Test
    void itsMarketDataGoesOnWhileTodaysShowsTheModeAndTheLimits() throws Exception {
        try (TestNode node = new TestNode(folder);
                RawClient old = RawClient.loggedOn(node, node.trader("alice"))) {
            node.ok("{'op':'set_market_limits','market':'ETH/USDT','price_band':'0.1'}");
            MarketView view = node.connector
                    .open(node.options(), new RecordingListener())
                    .subscribe(TestNode.MARKET, MarketListener.NONE);
            node.await(view::isLive);
            old.writer.subscribe(0, TestNode.MARKET);
            old.next(MarketDataEndDecoder.TEMPLATE_ID);
            assertThat(view.restrictions().mode()).isEqualTo(TradingMode.OPEN);
            assertThat(view.restrictions().priceBand()).contains(new BigDecimal("0.1"));

            node.ok(ORDER.formatted("buy", 10, ""));
            node.ok(ORDER.formatted("sell", 10, ""));
            node.nextBlock();
            node.await(() -> view.restrictions().referencePrice().isPresent());
            assertThat(view.restrictions().referencePrice()).contains(BigDecimal.TEN);
            node.ok("{'op':'set_market_limits','market':'ETH/USDT','reference_price':'12'}");
            node.ok("{'op':'set_trading_mode','market':'ETH/USDT','mode':'call','until':1704067300}");
            node.await(() -> view.restrictions().mode() == TradingMode.CALL);
            old.await(() -> ofKind(old, MarketDataEndDecoder.TEMPLATE_ID).size() == 4);

            assertThat(view.restrictions().until()).hasValue(1_704_067_300);
            assertThat(view.restrictions().referencePrice()).contains(new BigDecimal(12));
            assertThat(ofKind(old, TradeDecoder.TEMPLATE_ID)).isNotEmpty();
            assertThat(old.all)
                    .allMatch(
                            message -> header.wrap(new UnsafeBuffer(message), 0).version() == 0);
        }
    }

    private static List<DirectBuffer> ofKind(RawClient client, int template) {
        return client.all.stream()
                .<DirectBuffer>map(UnsafeBuffer::new)
                .filter(message -> Templates.templateId(message, 0) == template)
                .toList();
    }
}
