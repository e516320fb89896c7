package io.uncross.cli;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Client;
import io.uncross.protocol.session.SigningKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The soak's traders. They trade while the test waits, and only then. */
final class SoakTraders implements AutoCloseable {
    private static final List<String> NAMES = List.of("alice", "bob", "carol", "dave");
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final long CHECK_NANOS = MILLISECONDS.toNanos(50);
    private static final long REQUEST_NANOS = MILLISECONDS.toNanos(8);
    private static final Pattern HEIGHT = Pattern.compile("\"height\":\"?([0-9]+)");

    final List<SoakTrader> all = new ArrayList<>();

    private final Client operator;
    private int requestsPerTurn = 1;
    private long requestedNanos = System.nanoTime();

    SoakTraders(ServedCluster cluster, Random random) {
        operator = Client.connect(SteadyTraders.patient(cluster.addresses).key(cluster.operatorKey));
        ok("{'op':'register_denom','denom':'eth','decimals':6}");
        ok("{'op':'register_denom','denom':'usdt','decimals':6}");
        ok("{'op':'launch_spot_market','ticker':'ETH/USDT','base_denom':'eth','quote_denom':'usdt',"
                + "'min_price_tick_size':'1','min_quantity_tick_size':'1'}");
        for (String name : NAMES) {
            for (String denom : List.of("eth", "usdt")) {
                String money = "'denom':'" + denom + "','amount':'10000000000'}";
                ok("{'op':'fund','account':'" + name + "'," + money);
                ok("{'op':'deposit','subaccount':'" + name + "/0'," + money);
            }
            SigningKey key = SigningKey.generate();
            ok("{'op':'register_key','account':'" + name + "','public_key':'" + key.publicKey() + "'}");
            all.add(new SoakTrader(
                    name, () -> SteadyTraders.patient(cluster.addresses).key(key), random.nextLong()));
        }
    }

    void tradeUntil(String what, BooleanSupplier done) {
        long start = System.nanoTime();
        while (!done.getAsBoolean()) {
            assertThat(Duration.ofNanos(System.nanoTime() - start))
                    .as("the wait until " + what)
                    .isLessThan(PATIENCE);
            for (long checked = System.nanoTime(); System.nanoTime() - checked < CHECK_NANOS; ) {
                turn();
            }
        }
    }

    void tradeFor(int millis) {
        long start = System.nanoTime();
        tradeUntil("time has passed", () -> System.nanoTime() - start >= MILLISECONDS.toNanos(millis));
    }

    void tradeFlatOutUntil(String what, BooleanSupplier done) {
        requestsPerTurn = 50;
        tradeUntil(what, done);
        requestsPerTurn = 1;
    }

    /** Becomes true once each trader has had another order accepted, and has one bot. */
    BooleanSupplier progress() {
        long[] before = all.stream().mapToLong(SoakTrader::answers).toArray();
        return () -> IntStream.range(0, before.length)
                .allMatch(i -> all.get(i).answers() > before[i] && all.get(i).hasStandbyTakenOver());
    }

    /** Stops trading, waits for all answers and fills, and returns a block by whose end they had come. */
    long finish() {
        requestsPerTurn = 0;
        awaitAnswersAndTheirBlock();
        all.forEach(SoakTrader::placeOrderThatCannotTrade);
        return awaitAnswersAndTheirBlock();
    }

    @Override
    public void close() {
        all.forEach(SoakTrader::close);
        operator.close();
    }

    private long awaitAnswersAndTheirBlock() {
        tradeUntil("all is answered", () -> all.stream().allMatch(SoakTrader::isIdle));
        long block = height();
        tradeUntil("the block has ended", () -> height() > block);
        return block;
    }

    private void turn() {
        if (System.nanoTime() - requestedNanos >= REQUEST_NANOS) {
            requestedNanos = System.nanoTime();
            for (int i = 0; i < requestsPerTurn; i++) {
                all.forEach(SoakTrader::trade);
            }
        }
        if (all.stream().mapToInt(SoakTrader::poll).sum() == 0) {
            LockSupport.parkNanos(MILLISECONDS.toNanos(1));
        }
    }

    private long height() {
        Matcher height = HEIGHT.matcher(ok("{'op':'state'}"));
        assertThat(height.find()).isTrue();
        return Long.parseLong(height.group(1));
    }

    private String ok(String command) {
        String answer = operator.send(command.replace('\'', '"'))
                .orTimeout(PATIENCE.toSeconds(), SECONDS)
                .join()
                .json();
        assertThat(answer).contains("\"ok\":true");
        return answer;
    }
}
