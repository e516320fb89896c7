package io.uncross.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.management.HotSpotDiagnosticMXBean;
import io.uncross.engine.events.EventLog;
import io.uncross.engine.store.HeapCost;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OpenStreamEncoder;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Grows each part of the state that a trader can, and compares the estimate with what the collector finds. */
class StateBytesTest {
    private static final int MANY = 10_000;
    private static final String TICKS = "min_price_tick_size=1 min_quantity_tick_size=1";
    private static final String TERMS = TICKS + " maker_fee_rate=0.001 taker_fee_rate=0.002";
    private static final String CONTRACT = "quote_denom=usdt oracle_base=ETH oracle_quote=USD";
    private static final long START = 1_704_067_200;

    private final EventLog log = new EventLog();
    private final Directory directory = new Directory();
    private final CommandEncoder encoder = new CommandEncoder(directory);
    private Engine engine = new Engine(log);

    @BeforeEach
    void openTheExchange() {
        accept(command("register_denom denom=inj decimals=6").put("native", true));
        accept("register_denom denom=usdt decimals=2");
        accept("register_denom denom=eth decimals=2");
        for (String denom : List.of("inj", "usdt", "eth")) {
            accept("fund account=ann amount=1000000000000 denom=" + denom);
            accept("deposit sender=ann amount=500000000000 denom=" + denom);
        }
        accept(command("begin_block").put("time", START));
        accept(command("set_params")
                .put("max_derivative_order_side_count", MANY)
                .put("max_idle_funds_per_account", MANY)
                .put("max_pending_proposals_per_account", MANY));
        accept("grant_price_feeder base=ETH quote=USD relayer=ann");
        accept("relay_price sender=ann base=ETH quote=USD price=100000");
        accept("launch_spot_market ticker=SPOT base_denom=eth quote_denom=usdt " + TERMS);
        launchPerpetual("PERP");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 4096})
    void spotOrdersWhosePricesAreSoManyTicksApart(int ticks) {
        repeat(MANY, i -> sell(1 + (long) i * ticks));
        assertEstimateIsALittleHigh();
    }

    @Test
    void derivativeOrders() {
        repeat(
                MANY,
                i -> accept(
                        "create_derivative_limit_order market=PERP subaccount=ann/0 side=buy quantity=1 margin=100000 price="
                                + (1 + i)));
        endBlock();
        long estimate = engine.stateBytes() - (long) MANY * HeapCost.PLANNED_FILL;
        long measured = heapOfEngine();
        assertThat(estimate).isBetween(measured, measured * 3 / 2);
    }

    @Test
    void subaccountsWithBalancesAndPositions() {
        repeat(MANY / 4, i -> {
            accept("deposit sender=ann denom=usdt amount=200000 subaccount=ann/" + (1 + i));
            accept("create_derivative_limit_order market=PERP quantity=1 margin=100000 price=100000 side="
                    + (i % 2 == 0 ? "buy" : "sell") + " subaccount=ann/" + (1 + i));
            endBlock();
            accept(command("begin_block").put("time", START));
        });
        assertEstimateIsALittleHigh();
    }

    @Test
    void crossSubaccountsWithPositions() {
        accept(command("update_derivative_market market=PERP").put("cross_margin", true));
        endBlock();
        accept(command("begin_block").put("time", START));
        repeat(MANY / 4, i -> {
            accept("deposit sender=ann denom=usdt amount=200000 subaccount=ann/" + (1 + i));
            accept("set_margin_mode mode=cross subaccount=ann/" + (1 + i));
            accept("create_derivative_limit_order market=PERP quantity=1 margin=100000 price=100000 side="
                    + (i % 2 == 0 ? "buy" : "sell") + " subaccount=ann/" + (1 + i));
            endBlock();
            accept(command("begin_block").put("time", START));
        });
        assertEstimateIsALittleHigh();
    }

    @Test
    void anAuctionThatFillsEveryDerivativeOrderNeedsNoMoreThanTheyCountedFor() {
        repeat(
                4000,
                i -> accept(
                        "create_derivative_limit_order market=PERP subaccount=ann/0 quantity=1 margin=100000 price=100000 side="
                                + (i % 2 == 0 ? "buy" : "sell")));
        long estimate = engine.stateBytes();
        endBlock();
        assertThat(engine.stateBytes()).as("all are filled").isLessThan(estimate / 4);
        long measured = heapOfEngine();

        assertThat(estimate).isBetween(measured, measured * 3 / 2);
    }

    @Test
    void whatRefusedOrdersLeaveInEachMarket() {
        repeat(50, i -> accept("register_denom decimals=2 denom=coin" + i));
        repeat(
                50,
                i -> accept("launch_spot_market quote_denom=usdt " + TERMS + " base_denom=coin" + i + " ticker=M" + i));
        repeat(200, i -> accept("deposit sender=ann denom=usdt amount=1 subaccount=ann/" + i));
        repeat(
                MANY,
                i -> assertThat(apply(command("create_spot_limit_order side=sell quantity=1 price=1 market=M" + i % 50
                                + " subaccount=ann/" + i / 50)))
                        .isFalse());
        assertEstimateIsALittleHigh();
    }

    @ParameterizedTest
    @ValueSource(strings = {"isolated", "cross"})
    void aTraderWithNoMoneyTakesNoMemoryInEachMarket(String mode) {
        repeat(5, i -> {
            launchPerpetual("P" + i);
            accept(command("update_derivative_market market=P" + i).put("cross_margin", true));
        });
        endBlock();
        accept(command("begin_block").put("time", START));
        accept("open_account account=eve");
        accept("set_margin_mode subaccount=eve/1 mode=cross");
        accept("set_margin_mode subaccount=eve/1 mode=" + mode);
        String order =
                "create_derivative_limit_order subaccount=eve/1 side=buy quantity=1 margin=100000 price=100000 market=P";
        assertThat(apply(command(order + 0))).isFalse();
        long before = engine.stateBytes();

        repeat(5, i -> assertThat(apply(command(order + i))).isFalse());

        assertThat(engine.stateBytes()).isEqualTo(before);
    }

    @Test
    void spotMarkets() {
        repeat(1000, i -> accept("register_denom decimals=2 denom=coin" + i));
        repeat(
                1000,
                i -> accept("instant_spot_market_launch sender=ann quote_denom=usdt " + TICKS + " base_denom=coin" + i
                        + " ticker=M" + i));
        assertEstimateIsALittleHigh();
    }

    @Test
    void derivativeMarketsThatHaveTraded() {
        repeat(300, i -> {
            launchPerpetual("P" + i);
            for (String side : List.of("side=buy subaccount=ann/0", "side=sell subaccount=ann/0")) {
                accept("create_derivative_limit_order quantity=1 margin=100000 price=100000 " + side + " market=P" + i);
            }
        });
        assertEstimateIsALittleHigh();
    }

    @Test
    void fundsWithTheLongestNames() {
        repeat(
                2000,
                i -> accept("create_insurance_fund sender=ann quote_denom=usdt amount=1 ticker=" + padded(i, 40)
                        + " oracle_base=" + padded(i, 127) + " oracle_quote=" + padded(i, 127)));
        assertEstimateIsALittleHigh();
    }

    @Test
    void sharesRedemptionsAndGrants() {
        accept("stake sender=ann amount=1000000");
        repeat(20, i -> accept("create_insurance_fund sender=ann amount=1 " + CONTRACT + " ticker=F" + i));
        repeat(250, i -> {
            accept("fund denom=usdt amount=1000 account=t" + i);
            repeat(20, fund -> {
                accept("underwrite denom=usdt amount=1 market=F" + fund + " sender=t" + i);
                accept("request_redemption shares=0.1 market=F" + fund + " sender=t" + i);
            });
            accept("fund denom=inj amount=1000 account=t" + i);
            accept("stake amount=1000 sender=t" + i);
            ObjectNode grants = command("authorize_stake_grants sender=t" + i);
            repeat(
                    i,
                    grantee -> grants.withArray("grants")
                            .addObject()
                            .put("grantee", "t" + grantee)
                            .put("amount", "1"));
            if (i > 0) {
                accept(grants);
            }
        });
        assertEstimateIsALittleHigh();
    }

    @Test
    void accountsWithReferences() {
        repeat(MANY / 4, i -> {
            accept("fund denom=usdt amount=1 account=" + padded(i, 64) + " reference=" + padded(i, 64));
            accept("external_transfer from=ann/0 denom=usdt amount=1 to=" + padded(i, 64) + "/0 reference="
                    + padded(i, 64));
        });
        assertEstimateIsALittleHigh();
    }

    @Test
    void proposalsWithTheLongestTexts() {
        repeat(
                1000,
                i -> accept(command("submit_proposal sender=ann title=" + padded(i, 140) + " description=\u0100"
                                + padded(i, 998))
                        .set("proposal", command("update_spot_market market=SPOT taker_fee_rate=0.003"))));
        assertEstimateIsALittleHigh();
    }

    @Test
    void aProvidersSymbols() {
        accept("grant_provider relayer=ann provider=" + padded(0, 127));
        repeat(
                MANY / 4,
                i -> accept("relay_provider_price sender=ann price=1 provider=" + padded(0, 127) + " symbol="
                        + padded(i, 127)));
        assertEstimateIsALittleHigh();
    }

    @Test
    void streams() {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[256]);
        OpenStreamEncoder open = new OpenStreamEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        repeat(20, i -> {
            VerifyingKey key = SigningKey.generate().publicKey();
            accept("register_key account=ann public_key=" + key);
            key.putTo(buffer, open.offset() + OpenStreamEncoder.publicKeyEncodingOffset());
            repeat(1000, stream -> {
                open.sender(Templates.OPERATOR).stream(1 + i * 1000L + stream)
                        .resume(Bool.FALSE)
                        .cancelOnDisconnect(Bool.FALSE);
                assertThat(engine.apply(buffer, 0)).isTrue();
            });
        });
        assertEstimateIsALittleHigh();
    }

    @Test
    void cancelledOrdersGiveTheirMemoryBack() {
        long before = engine.stateBytes();
        repeat(40_000, i -> sell(1 + i * 4096L));
        endBlock();
        assertThat(engine.stateBytes()).isGreaterThan(30 << 20);

        accept(command("begin_block").put("time", START));
        accept("cancel_all_orders sender=ann");
        endBlock();
        accept(command("begin_block").put("time", START));
        repeat(1000, i -> sell(1 + i * 4096L));
        accept("create_spot_limit_order market=SPOT subaccount=ann/0 side=buy quantity=1000 price=5000000");
        endBlock();
        assertThat(engine.audit()).as("after trading with what the pools kept").isEmpty();

        assertThat(engine.stateBytes()).as("only the index stays long").isLessThan(before + (2 << 20));
        assertThat(heapOfEngine()).isLessThan(13 << 20);
    }

    private void assertEstimateIsALittleHigh() {
        endBlock();
        long estimate = engine.stateBytes();
        long measured = heapOfEngine();

        assertThat(estimate).isBetween(measured, measured * 8 / 5);
    }

    /** It replaces the engine, to see how much that frees. */
    private long heapOfEngine() {
        HotSpotDiagnosticMXBean jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        assumeTrue(jvm.getVMOption("UseCompressedOops").getValue().equals("true"));
        long withState = liveHeap();
        engine = new Engine(log);
        return withState - liveHeap();
    }

    /** The serial collector leaves some garbage in place in three full collections out of four. */
    private static long liveHeap() {
        long least = Long.MAX_VALUE;
        for (int i = 0; i < 4; i++) {
            System.gc();
            least = Math.min(
                    least,
                    ManagementFactory.getMemoryPoolMXBeans().stream()
                            .filter(pool -> pool.getType() == MemoryType.HEAP)
                            .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                            .sum());
        }
        return least;
    }

    private void launchPerpetual(String ticker) {
        accept("create_insurance_fund sender=ann amount=1 " + CONTRACT + " ticker=" + ticker);
        accept("launch_perpetual_market initial_margin_ratio=0.05 maintenance_margin_ratio=0.04 " + CONTRACT + " "
                + TERMS + " ticker=" + ticker);
    }

    private void sell(long price) {
        accept("create_spot_limit_order market=SPOT subaccount=ann/0 side=sell quantity=1 price=" + price);
    }

    private void endBlock() {
        accept("end_block");
    }

    private void accept(String words) {
        accept(command(words));
    }

    private void accept(ObjectNode command) {
        assertThat(apply(command)).as("%s", command).isTrue();
    }

    private boolean apply(ObjectNode command) {
        encoder.encode(TextCommand.parse(command.toString()));
        boolean accepted = engine.apply(encoder.buffer(), 0);
        log.drain((audience, buffer, offset, length) -> directory.onEvent(buffer, offset));
        return accepted;
    }

    /** From an op, and fields written as name=text. */
    private static ObjectNode command(String text) {
        String[] words = text.split("[ =]", -1);
        ObjectNode command = JsonNodeFactory.instance.objectNode().put("op", words[0]);
        for (int i = 1; i < words.length; i += 2) {
            command.put(words[i], words[i + 1]);
        }
        return command;
    }

    private static String padded(int number, int length) {
        return "x".repeat(length - Integer.toString(number).length()) + number;
    }

    private static void repeat(int times, IntConsumer action) {
        IntStream.range(0, times).forEach(action);
    }
}
