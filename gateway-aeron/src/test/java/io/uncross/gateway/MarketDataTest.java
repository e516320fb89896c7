package io.uncross.gateway;

import static io.uncross.gateway.TestNode.MARKET;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Book;
import io.uncross.client.Connector;
import io.uncross.client.MarketListener;
import io.uncross.client.MarketView;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TradeDecoder;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MarketDataTest {
    @TempDir
    private Path folder;

    @Test
    void subscribersWhoJoinAtAnyMomentKeepTheEnginesBookAndSeeEveryTrade() {
        Random random = new Random(7);
        List<BigDecimal> traded = new ArrayList<>();
        try (TestNode node = new TestNode(folder)) {
            TestTrader bot = new TestTrader(node.connector, node.options(node.trader("alice")));
            List<MarketView> views = new ArrayList<>(List.of(watch(node, node.connector, new MarketListener() {
                @Override
                public void onTrade(MarketView market, TradeDecoder trade) {
                    traded.add(Decimals.toBigDecimal(trade.quantity()));
                }
            })));
            int placed = 0;
            for (int block = 0; block < 40; block++) {
                for (int i = 0; i < 20; i++, placed++) {
                    bot.offer(random.nextBoolean() ? Side.BUY : Side.SELL, 1, 980 + random.nextInt(40), 0);
                    bot.ticket.cancel(1L + random.nextInt(4 * placed + 1));
                }
                if (block % 10 == 5) {
                    views.add(bot.session.subscribe(MARKET, MarketListener.NONE));
                }
                bot.awaitAnswers();
                node.nextBlock();
            }

            Book book = node.operator.book(MARKET).join();
            assertThat(book.bids()).isNotEmpty();
            node.await(() -> views.stream().allMatch(view -> copy(view).equals(book)));
            long fills = bot.heard.count(FillDecoder.TEMPLATE_ID);
            assertThat(traded).isNotEmpty();
            assertThat(traded.stream().reduce(BigDecimal.ZERO, BigDecimal::add))
                    .isEqualByComparingTo(BigDecimal.valueOf(fills / 2));
        }
    }

    @Test
    void theFeedCarriesMarkPricesFundingAndStatusAndNamesAnUnknownMarket() {
        try (TestNode node = new TestNode(folder)) {
            String feed =
                    "'oracle_base':'ETH','oracle_quote':'USDT','quote_denom':'usdt','ticker':'PERP'".replace('\'', '"');
            String relay = "{'op':'relay_price','sender':'alice','base':'ETH','quote':'USDT','price':'%d'}";
            node.trader("alice");
            node.ok("{'op':'grant_price_feeder','base':'ETH','quote':'USDT','relayer':'alice'}");
            node.ok(relay, 2000);
            node.ok("{'op':'create_insurance_fund','sender':'alice','amount':'10000',%s}", feed);
            node.ok(
                    "{'op':'launch_perpetual_market',%s,'initial_margin_ratio':'0.05','maintenance_margin_ratio':'0.02',"
                            + "'maker_fee_rate':'0.001','taker_fee_rate':'0.002','min_price_tick_size':'0.01',"
                            + "'min_quantity_tick_size':'0.001'}",
                    feed);
            node.restart(); // The gateway must learn the market from the engine, not from its launch.
            List<String> unknown = new ArrayList<>();
            var session = node.connector.open(node.options(), new RecordingListener());
            MarketView view = session.subscribe("PERP", MarketListener.NONE);
            session.subscribe("NONE", new MarketListener() {
                @Override
                public void onUnknownMarket(MarketView market) {
                    unknown.add(market.ticker());
                }
            });
            node.await(() -> view.isLive() && !unknown.isEmpty());
            assertThat(unknown).containsExactly("NONE");
            assertThat(view.markPrice().orElseThrow()).isEqualByComparingTo("2000");
            long firstFunding = view.funding().nextFunding();

            node.ok(relay, 2010);
            node.ok("{'op':'end_block'}");
            node.ok("{'op':'begin_block','time':%d}", firstFunding);
            node.ok("{'op':'force_settle_market','market':'PERP'}");
            node.ok("{'op':'end_block'}");
            node.ok("{'op':'begin_block','time':%d}", firstFunding + 1);

            node.await(() -> view.terms().status() != MarketStatus.ACTIVE);
            assertThat(view.markPrice().orElseThrow()).isEqualByComparingTo("2010");
            assertThat(view.funding().nextFunding()).isGreaterThan(firstFunding);
        }
    }

    @ParameterizedTest(name = "beside a healthy one: {0}")
    @ValueSource(booleans = {false, true})
    void aStalledSubscriberHoldsUpNobodyAndHealsItsGap(boolean besideAnother) {
        GatewayLimits limits = new GatewayLimits();
        limits.feedBacklog(256 * 1024);
        limits.silenceNanos(Duration.ofMinutes(5).toNanos()); // So that it is the gap that is tested.
        try (TestNode node = new TestNode(folder, limits);
                Connector frozen = new Connector()) {
            TestTrader bot = new TestTrader(node.connector, node.options(node.trader("alice")));
            MarketView stalled = watch(node, frozen, MarketListener.NONE);
            MarketView healthy = besideAnother ? watch(node, node.connector, MarketListener.NONE) : null;

            for (int block = 0; block < 30; block++) {
                bot.place(Side.BUY, 2000, 100 + 2000L * block, 1);
                node.nextBlock();
            }

            Book book = node.operator.book(MARKET).join();
            assertThat(book.bids()).hasSize(60_000);
            assertThat(node.count(CounterId.FEED_GAPS)).isEqualTo(1);
            if (besideAnother) {
                node.await(() -> healthy.bids().depth() == 60_000);
                assertThat(copy(healthy)).isEqualTo(book);
            }
            TestNode.await(frozen::poll, () -> stalled.bids().depth() == 60_000);
            assertThat(copy(stalled)).isEqualTo(book);
            assertThat(stalled.snapshots()).isGreaterThan(1);
        }
    }

    private static MarketView watch(TestNode node, Connector connector, MarketListener listener) {
        MarketView view =
                connector.open(node.options(), new RecordingListener()).subscribe(MARKET, listener);
        TestNode.await(connector::poll, view::isLive);
        return view;
    }

    private static Book copy(MarketView view) {
        return new Book(view.bids().best(Integer.MAX_VALUE), view.asks().best(Integer.MAX_VALUE));
    }
}
