package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.uncross.client.AccountStatus;
import io.uncross.client.Balance;
import io.uncross.client.BatchResult;
import io.uncross.client.CancelFilter;
import io.uncross.client.Client;
import io.uncross.client.DeleveragingReport;
import io.uncross.client.Fill;
import io.uncross.client.FundingSchedule;
import io.uncross.client.Ladder;
import io.uncross.client.LiquidationReport;
import io.uncross.client.Listing;
import io.uncross.client.LiveOrder;
import io.uncross.client.MarginPool;
import io.uncross.client.Market;
import io.uncross.client.MarketTrade;
import io.uncross.client.Order;
import io.uncross.client.OrderBatch;
import io.uncross.client.OrderRef;
import io.uncross.client.OrderTicket;
import io.uncross.client.OrderUpdate;
import io.uncross.client.Position;
import io.uncross.client.RefusalException;
import io.uncross.client.Report;
import io.uncross.client.Session;
import io.uncross.client.SessionListener;
import io.uncross.journal.History;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.MarginMode;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TimeInForce;
import io.uncross.protocol.sbe.TradeKind;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Uses every typed call on one node. Each test has a trader of its own, and the last step compares them with the schema. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class TypedCallsTest {
    private static final String SPOT = TestNode.MARKET;
    private static final Instant NOW = Instant.ofEpochSecond(1_704_067_200);

    /** A trader sends these only inside a proposal, or not at all. Every other op needs a typed call. */
    private static final String OPERATORS_OPS = """
            begin_block end_block register_denom open_account fund pay_out suspend_account resume_account set_params
            enable_exchange launch_spot_market launch_perpetual_market launch_expiry_futures_market
            launch_binary_options_market update_spot_market update_derivative_market force_settle_market
            spend_community_pool spend_fee_pool approve_proposal reject_proposal raise_rules_version set_trading_mode
            set_market_limits grant_price_feeder revoke_price_feeder grant_provider emergency_settle_market set_feed_limits
            set_fee_discount_schedule launch_reward_campaign update_reward_campaign reduce_reward_points register_key
            revoke_key list_positions_at_risk""";

    /** The journal has no queries, so the tests say which they have made. */
    private static final Set<String> queriesMade = new HashSet<>();

    @TempDir
    private static Path folder;

    private static TestNode node;
    private static Client lister;

    @BeforeAll
    static void start() {
        node = new TestNode(folder);
        node.ok("{'op':'register_denom','denom':'inj','decimals':8,'native':true}");
        node.ok("{'op':'set_params','is_instant_derivative_market_launch_enabled':true}");
        lister = trader("lister");
        node.ok("{'op':'fund','account':'lister','denom':'inj','amount':'1000000'}");
        node.ok("{'op':'grant_provider','provider':'news','relayer':'lister'}");
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void anOrderIsReplacedReducedFilledAndCancelledAndItsListenersHearEachStep() throws InterruptedException {
        Client ann = trader("ann");
        BlockingQueue<OrderUpdate> updates = listen(ann::onOrder);
        BlockingQueue<Fill> fills = listen(ann::onFill);
        BlockingQueue<Balance> balances = listen(ann::onBalance);
        BlockingQueue<MarketTrade> trades =
                listen(listener -> ann.followTrades(SPOT, listener).join());

        LiveOrder first = ann.place(Order.buy(SPOT, n(5), n(10)).cid("bid")).join();
        LiveOrder second = ann.replace(first.ref(), n(11), n(6)).join();
        assertThat(ann.reduce(OrderRef.byCid(0, SPOT, "bid"), n(2)).join()).isEqualTo(n(4));
        node.nextBlock();
        lister.place(Order.sell(SPOT, n(1), n(11)).atMarket()).join();
        node.nextBlock();
        assertThat(ann.orders().join()).extracting(LiveOrder::unfilled).containsExactly(n(3));
        assertThat(ann.balances().join()).isNotEmpty();
        assertThat(ann.book(SPOT).join().bids()).contains(new Ladder.Level(n(11), n(3)));
        ann.cancel(OrderRef.byHash(0, SPOT, second.hash())).join();
        queriesMade.addAll(List.of("list_orders", "list_balances", "show_book"));

        List<OrderUpdate> steps = take(updates, 6);
        assertThat(steps)
                .extracting(step -> step.status() + " " + (step.orderId() - first.id()) + " " + step.unfilled())
                .containsExactly(
                        "ACCEPTED 0 5",
                        "REPLACED 0 0",
                        "ACCEPTED 1 6",
                        "REDUCED 1 4",
                        "PARTLY_FILLED 1 3",
                        "CANCELLED 1 3");
        assertThat(steps.get(2).accepted()).isEqualTo(second);
        assertThat(steps.get(5).reason()).isEqualTo(CancelReason.REQUESTED);
        Fill fill = fills.take();
        assertThat(fill.id()).matches("[0-9]+-[0-9]+");
        assertThat(fill).extracting(Fill::time, Fill::role, Fill::price).containsExactly(NOW, FillRole.MAKER, n(11));
        assertThat(trades.take()).isEqualTo(new MarketTrade(SPOT, NOW, TradeKind.MARKET_SELL, n(1), n(11)));
        assertThat(balances).contains(new Balance(Place.SUBACCOUNT, 0, "eth", n(1_000_000_001), n(1_000_000_001)));
    }

    @Test
    void aBatchGivesEachItemsOutcomeInTheOrderInWhichTheyWereAdded() {
        Client bea = trader("bea");
        String perpetual = perpetual("BATCH");
        Order spot = Order.buy(SPOT, n(1), n(2));
        Order derivative = Order.buy(perpetual, n(1), n(90)).margin(n(50));
        LiveOrder old = bea.submit(new OrderBatch().place(spot)).join().placed().get(0);
        bea.submit(new OrderBatch().place(derivative)).join();

        BatchResult result = bea.submit(new OrderBatch()
                        .place(derivative.cid("d"))
                        .place(Order.buy(SPOT, n(1), new BigDecimal("2.005")))
                        .cancel(old.ref())
                        .place(spot.cid("s"))
                        .cancel(OrderRef.byCid(0, SPOT, "gone"))
                        .cancelAll(0, perpetual))
                .join();

        assertThat(result.outcomes())
                .extracting(BatchResult.Outcome::error)
                .containsExactly(
                        ErrorCode.NONE,
                        ErrorCode.INVALID_PRICE,
                        ErrorCode.NONE,
                        ErrorCode.NONE,
                        ErrorCode.UNKNOWN_ORDER,
                        ErrorCode.NONE);
        assertThat(result.outcomes().get(1).message()).contains("2.005");
        assertThat(result.outcomes().get(4).message()).contains("gone");
        assertThat(result.placed())
                .containsExactlyInAnyOrderElementsOf(bea.orders().join())
                .extracting(LiveOrder::cid)
                .containsExactly("d", "s");
        result.placed()
                .forEach(order -> assertThat(bea.submit(new OrderBatch().cancel(order.ref()))
                                .join()
                                .failures())
                        .isEmpty());
        assertThat(bea.orders().join()).isEmpty();
        assertThatThrownBy(() -> bea.submit(new OrderBatch()).join()).hasCauseInstanceOf(RefusalException.class);
    }

    @Test
    void aMassCancelCountsWhatFitsItsFilterAndTheSwitchIsReported() throws InterruptedException {
        Client cat = trader("cat");
        BlockingQueue<Report> reports = listen(cat::onReport);
        cat.cancelAllAfter(Duration.ofSeconds(30)).join();
        assertThat(reports.take().events()).containsExactly(new AccountStatus(false, NOW.plusSeconds(30)));
        assertThatThrownBy(() -> cat.cancelAllAfter(Duration.ofMillis(500)).join())
                .hasMessageContaining("seconds \"0.5\"");

        cat.place(Order.buy(SPOT, n(1), n(1))).join();
        cat.place(Order.buy(SPOT, n(1), n(2))).join();
        cat.place(Order.sell(SPOT, n(1), n(900))).join();
        assertThat(cat.massCancel(CancelFilter.all().subaccount(0).market(SPOT).side(Side.BUY))
                        .join())
                .isEqualTo(2);
        assertThat(cat.cancelAll().join().field("cancelled_count")).isEqualTo("1");
    }

    @Test
    void aPositionShowsItsFiguresAndItsOwnerHearsOfItsTriggerAndItsLiquidation() throws InterruptedException {
        Client dan = trader("dan");
        String market = perpetual("RISK");
        BlockingQueue<BigDecimal> marks =
                listen(listener -> dan.followMarkPrice(market, listener).join());
        BlockingQueue<FundingSchedule> funding =
                listen(listener -> dan.followFunding(market, listener).join());
        BlockingQueue<Position> positions = listen(dan::onPosition);
        BlockingQueue<LiquidationReport> liquidations = listen(dan::onLiquidation);
        lister.place(Order.sell(market, n(10), n(100)).margin(n(1000)).postOnly())
                .join();
        node.nextBlock();
        dan.place(Order.buy(market, n(10), n(100)).margin(n(200)).atMarket()).join();
        node.nextBlock();
        assertThat(positions.take()).isEqualTo(new Position(0, market, Side.BUY, n(10), n(100), n(200)));

        dan.margin().increase(0, market, n(30)).join();
        dan.margin().decrease(0, market, n(40)).join();
        LiveOrder stop = dan.place(Order.sell(market, n(1), n(99)).reduceOnly().stop(n(96)))
                .join();
        dan.cancel(dan.place(Order.sell(market, n(1), n(120)).reduceOnly().takeProfit(n(120)))
                        .join())
                .join();
        BlockingQueue<OrderUpdate> updates = listen(dan::onOrder);
        lister.oracle().relayPrice("RISK", "USD", n(95)).join();
        node.nextBlock();
        assertThat(take(updates, 2))
                .filteredOn(update -> !update.isLive())
                .extracting(OrderUpdate::status, OrderUpdate::orderId)
                .containsExactly(tuple(OrderUpdate.OrderStatus.TRIGGERED, stop.id()));
        assertThat(dan.positions().join().get(0))
                .extracting(
                        Position::markPrice,
                        Position::unrealisedProfit,
                        Position::fundingOwed,
                        Position::bankruptcyPrice)
                .containsExactly(n(95), n(-50), n(0), n(81));
        queriesMade.add("list_positions");

        lister.oracle().relayPrice("RISK", "USD", n(83)).join();
        Client eve = trader("eve");
        eve.margin()
                .liquidate("dan/0", market, Order.buy(market, n(10), n(83)).margin(n(400)))
                .join();
        assertThat(liquidations.take())
                .extracting(LiquidationReport::market, LiquidationReport::quantity, LiquidationReport::price)
                .containsExactly(market, n(10), n(83));
        assertThat(take(marks, 3)).containsExactly(n(100), n(95), n(83));
        assertThat(funding.take()).matches(next -> next.nextFunding().isAfter(NOW) && next.expectedRate() != null);
    }

    @Test
    void anAutomaticLiquidationAndADeleveragingAreReported() throws InterruptedException {
        String market = perpetual("AUTO");
        Client jon = trader("jon");
        Client kim = trader("kim");
        node.ok(
                "{'op':'update_derivative_market','market':'%s','auto_liquidation':true,'auto_deleverage':true}",
                market);
        BlockingQueue<LiquidationReport> liquidations = listen(jon::onLiquidation);
        BlockingQueue<DeleveragingReport> deleveragings = listen(kim::onDeleveraging);
        // Nothing is left in the subaccount to cover a loss.
        jon.transfer(0, 1, "usdt", n(1020)).join();
        jon.place(Order.buy(market, n(100), n(100)).margin(n(1000)).subaccount(1))
                .join();
        kim.place(Order.sell(market, n(100), n(100)).margin(n(5000))).join();
        lister.place(Order.buy(market, n(64), n(94)).margin(n(6000))).join();
        node.nextBlock();

        lister.oracle().relayPrice("AUTO", "USD", n(94)).join();
        node.nextBlock();
        assertThat(liquidations.take())
                .matches(closed -> closed.automatic() && closed.fee().signum() > 0)
                .extracting(LiquidationReport::quantity, LiquidationReport::price)
                .containsExactly(n(64), n(94));

        lister.oracle().relayPrice("AUTO", "USD", n(50)).join();
        node.nextBlock();
        assertThat(deleveragings.take())
                .extracting(DeleveragingReport::quantity, DeleveragingReport::bankrupt)
                .containsExactly(n(36), false);
    }

    @Test
    void aCrossPoolShowsItsEquityAndFreeMargin() {
        Client fay = trader("fay");
        String market = perpetual("CROSS");
        node.ok("{'op':'update_derivative_market','market':'%s','cross_margin':true}", market);
        node.nextBlock();
        fay.transfer(0, 1, "usdt", n(400)).join();
        fay.withdraw(1, "usdt", n(100)).join();
        fay.margin().setMode(1, MarginMode.CROSS).join();
        fay.place(Order.buy(market, n(10), n(100)).margin(n(100)).subaccount(1)).join();

        assertThat(fay.margin().crossSubaccounts().join()).containsExactly(1L);
        assertThat(fay.margin().pools().join())
                .containsExactly(new MarginPool(1, "usdt", n(300), n(0), n(102), n(198), n(0), false));
        queriesMade.add("list_pools");
    }

    @Test
    void aBinaryOptionIsListedTradedAndSettled() {

        BigDecimal half = new BigDecimal("0.5");
        lister.governance()
                .launch(priced(Listing.binaryOption(
                                "RAIN", "usdt", "rain", "news", NOW.plusSeconds(50), NOW.plusSeconds(60)))
                        .admin("lister"))
                .join();
        lister.governance()
                .rescheduleBinaryOption("RAIN", NOW.plusSeconds(70), NOW.plusSeconds(80))
                .join();
        lister.oracle().relayProviderPrice("news", "rain", half).join();
        lister.cancel(lister.place(Order.sell("RAIN", n(2), half).margin(n(1))).join())
                .join();
        lister.place(Order.sell("RAIN", n(2), half).margin(n(1))).join();
        node.nextBlock();
        Client gus = trader("gus");
        gus.place(Order.buy("RAIN", n(2), half).margin(n(1)).atMarket()).join();
        node.nextBlock();
        assertThat(gus.positions().join()).hasSize(1);

        lister.governance().settleBinaryOption("RAIN", n(1)).join();
        node.nextBlock();
        assertThat(gus.market("RAIN").join().status()).isEqualTo(MarketStatus.DEMOLISHED);
        queriesMade.add("list_names");
    }

    @Test
    void marketsAreListedInsuredAndProposed() {
        feed("DATED");
        Listing future = margined(Listing.expiryFuture("DATED", "usdt", "DATED", "USD", NOW.plusSeconds(86_400)));
        lister.insurance().createFund(future, n(1000)).join();
        lister.governance().launch(future).join();
        lister.insurance().underwrite("DATED", "usdt", n(1000)).join();
        lister.insurance().requestRedemption("DATED", new BigDecimal("0.5")).join();
        lister.governance()
                .launch(Listing.spot("INJ/USDT", "inj", "usdt").ticks(n(1), n(1)))
                .join();
        lister.governance().fundCommunityPool("usdt", n(5)).join();
        long listing = lister.governance()
                .propose("A \"pair\"", "", priced(Listing.spot("INJ/ETH", "inj", "eth")))
                .join();
        long payment = lister.governance()
                .propose(
                        "",
                        "",
                        "{\"op\":\"spend_community_pool\",\"account\":\"lister\",\"denom\":\"usdt\",\"amount\":5} # back")
                .join();
        node.ok("{'op':'approve_proposal','proposal_id':%d}", listing);
        node.ok("{'op':'approve_proposal','proposal_id':%d}", payment);

        assertThat(lister.markets().join()).extracting(Market::ticker).contains("DATED", "INJ/USDT", "INJ/ETH");
        assertThatThrownBy(() -> lister.market("NONE").join()).hasMessageContaining("unknown_market");
    }

    @Test
    void moneyAndStakeGoToOtherAccounts() {
        Client hal = trader("hal");
        lister.depositTo("hal/3", "usdt", n(7)).join();
        lister.transferTo(0, "hal/3", "usdt", n(2), "invoice").join();
        assertThatThrownBy(() ->
                        lister.transferTo(0, "hal/3", "usdt", n(2), "invoice").join())
                .hasMessageContaining("duplicate_reference");
        assertThat(hal.balances().join()).contains(new Balance(Place.SUBACCOUNT, 3, "usdt", n(9), n(9)));

        lister.staking().stake(n(10)).join();
        lister.staking().unstake(n(1)).join();
        lister.staking().authorizeGrants(Map.of("hal", n(4))).join();
        hal.staking().activateGrant("lister").join();
        hal.staking().optOutOfRewards().join();
        assertThat(hal.queries().state().join()).contains("\"granter\":\"lister\"");
        assertThat(hal.queries().keys().join().values()).containsExactly(KeyScope.FULL);
        assertThat(hal.queries().accountId("lister").join()).isEqualTo(1);
        assertThatThrownBy(() -> hal.queries().requireRulesVersion(1).join())
                .hasCauseInstanceOf(RefusalException.class);
        queriesMade.addAll(List.of("state", "list_keys", "find_account", "require_rules_version"));
    }

    @Test
    void aTicketWritesTheOrderOptionsAndAReduction() {
        Session session = node.connector.open(node.options(node.trader("ida")), new SessionListener() {});
        node.await(session::isConnected);
        OrderTicket ticket = new OrderTicket(session, session.account(), 0, TestNode.MARKET_ID, MarketKind.SPOT);
        ticket.side(Side.BUY)
                .price(1, 0)
                .quantity(5, 0)
                .cid("t")
                .expiresAt(NOW.getEpochSecond() + 9)
                .selfTrade(SelfTrade.CANCEL_BOTH)
                .placeLimit();
        ticket.quantity(2, 0).reduce("t");
        ticket.cid("u")
                .expiresAt(0)
                .selfTrade(SelfTrade.ALLOW)
                .timeInForce(TimeInForce.IOC)
                .placeLimit();
        node.await(() -> session.unanswered() == 0);

        assertThat(node.ok("{'op':'state','sender':'ida'}").json())
                .containsPattern("\"t\":[^}]*\"unfilled\":\"3\"")
                .containsPattern("\"t\":[^}]*\"expires_at\":1704067209")
                .containsPattern("\"t\":[^}]*\"self_trade\":\"cancel_both\"")
                .containsPattern("\"u\":[^}]*\"time_in_force\":\"ioc\"");
        node.ok("{'op':'cancel_all_orders','sender':'ida'}");
    }

    @Test
    @org.junit.jupiter.api.Order(Integer.MAX_VALUE)
    void everyOpOfATraderHasATypedCall() throws IOException {
        Set<String> covered = new HashSet<>(queriesMade);
        covered.addAll(List.of(OPERATORS_OPS.split("\\s+")));
        History.open(folder).replay(0, node.sequence(), new History.Listener() {
            private @Nullable String tradersOp;

            @Override
            public void onCommand(long sequence, DirectBuffer buffer, int offset, int length) {
                tradersOp = null;
                if (Templates.templateId(buffer, offset) == RequestDecoder.TEMPLATE_ID
                        && Templates.sender(buffer, offset) != Templates.OPERATOR) {
                    int inner = offset
                            + MessageHeaderDecoder.ENCODED_LENGTH
                            + RequestDecoder.BLOCK_LENGTH
                            + RequestDecoder.commandHeaderLength();
                    tradersOp = Schema.get()
                            .message(Templates.templateId(buffer, inner))
                            .name();
                }
            }

            @Override
            public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
                if (tradersOp != null && Templates.templateId(buffer, offset) == AcceptedDecoder.TEMPLATE_ID) {
                    covered.add(tradersOp);
                }
            }
        });

        assertThat(Schema.get().ops().stream()
                        .filter(op -> !Templates.isGatewayOnly(op.templateId()))
                        .map(MessageType::name)
                        .filter(op -> !covered.contains(op)))
                .as("ops that no typed call of this class has had accepted")
                .isEmpty();
    }

    private static Client trader(String name) {
        return node.connect(node.trader(name));
    }

    private static void feed(String base) {
        node.ok("{'op':'grant_price_feeder','base':'%s','quote':'USD','relayer':'lister'}", base);
        lister.oracle().relayPrice(base, "USD", n(100)).join();
    }

    private static String perpetual(String base) {
        feed(base);
        Listing listing = margined(Listing.perpetual(base + " PERP", "usdt", base, "USD"));
        lister.insurance().createFund(listing, n(1000)).join();
        lister.governance().launch(listing).join();
        // The answer shows that the operator's session has heard of the market.
        node.ok("{'op':'list_names'}");
        return base + " PERP";
    }

    private static Listing priced(Listing listing) {
        return listing.ticks(new BigDecimal("0.01"), n(1)).fees(new BigDecimal("0.001"), new BigDecimal("0.002"));
    }

    private static Listing margined(Listing listing) {
        return priced(listing).marginRatios(new BigDecimal("0.1"), new BigDecimal("0.05"));
    }

    private static <T> BlockingQueue<T> listen(Consumer<Consumer<T>> register) {
        BlockingQueue<T> heard = new LinkedBlockingQueue<>();
        register.accept(heard::add);
        return heard;
    }

    private static <T> List<T> take(BlockingQueue<T> heard, int count) throws InterruptedException {
        List<T> taken = new ArrayList<>();
        while (taken.size() < count) {
            taken.add(heard.take());
        }
        return taken;
    }

    private static BigDecimal n(long number) {
        return BigDecimal.valueOf(number);
    }
}
