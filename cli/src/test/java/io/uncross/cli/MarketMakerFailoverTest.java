package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import example.MarketMaker;
import io.uncross.client.Book;
import io.uncross.client.Client;
import io.uncross.client.Ladder;
import io.uncross.client.SessionOptions;
import io.uncross.engine.pipeline.Durability;
import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.gateway.cluster.ClusterMember;
import io.uncross.gateway.cluster.MemberAddresses;
import io.uncross.gateway.cluster.MemberSettings;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.StorageSettings;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.agrona.concurrent.SleepingMillisIdleStrategy;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The example market maker on three real members in this process. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MarketMakerFailoverTest {
    private static final String SPOT = "ETH/USDT";
    private static final String PERPETUAL = "ETH/USDT PERP";
    private static final BigDecimal QUOTE_SIZE = new BigDecimal("1.5");

    private final String addresses = MemberAddresses.onLoopback(3);
    private final SigningKey operatorKey = SigningKey.generate();
    private final List<ClusterMember> members = new ArrayList<>();
    private final List<DataDirectory> directories = new ArrayList<>();

    @TempDir
    private Path folder;

    @AfterEach
    void stopMembers() {
        members.forEach(ClusterMember::stop);
        CloseHelper.closeAll(members);
        CloseHelper.closeAll(directories);
    }

    @Test
    void itGoesOnQuotingBothMarketsUnderTheNextLeader() throws Exception {
        IntStream.range(0, 3).forEach(this::startMember);
        SigningKey key = SigningKey.generate();
        Path keyFile = folder.resolve("alice.key");
        key.write(keyFile);
        try (Client operator = Client.connect(options(operatorKey))) {
            setUpVenue(operator, key);
            Thread bot = startBot(keyFile);
            try {
                awaitQuotes(operator, SPOT, "1799.5", "1800.5");
                awaitQuotes(operator, PERPETUAL, "1999.5", "2000.5");

                stopLeader();
                ok(
                        operator,
                        "{'op':'create_spot_limit_order','subaccount':'bob/0','market':'ETH/USDT','side':'sell','price':'1799.5','quantity':'1'}");
                ok(operator, "{'op':'relay_price','sender':'bob','base':'ETH','quote':'USDT','price':'2010.004'}");
                awaitQuotes(operator, SPOT, "1799", "1800");
                awaitQuotes(operator, PERPETUAL, "2009.5", "2010.51");

                // Quotes that the exchange has cancelled come back.
                ok(operator, "{'op':'set_trading_mode','market':'ETH/USDT','mode':'halted'}");
                ok(operator, "{'op':'set_trading_mode','market':'ETH/USDT','mode':'open'}");
                awaitQuotes(operator, SPOT, "1799", "1800");
            } finally {
                bot.interrupt();
                bot.join();
            }
        }
    }

    /** It runs until it is interrupted. */
    private Thread startBot(Path key) {
        Thread bot = new Thread(() -> {
            try {
                MarketMaker.main(new String[] {addresses, key.toString(), "1800", "240"});
            } catch (InterruptedException | CompletionException e) {
                System.out.println("the bot has ended: " + e);
            }
        });
        bot.start();
        return bot;
    }

    private void startMember(int member) {
        DataDirectory directory = DataDirectory.openEvenIfMember(
                folder.resolve("member-" + member), StorageSettings.DEFAULT, warning -> {});
        directories.add(directory);
        MemberSettings settings = new MemberSettings(
                new MemberAddresses(addresses, member),
                operatorKey.publicKey(),
                Duration.ofMillis(1),
                Durability.SYNC,
                SleepingMillisIdleStrategy::new);
        members.add(new ClusterMember(directory, settings, ThreadLayout.SHARED, null, new GatewayLimits()));
    }

    private void stopLeader() {
        await(() -> members.stream().allMatch(ClusterMember::isHealthy)
                && members.removeIf(member -> {
                    boolean leads = member.role().equals("leader");
                    if (leads) {
                        member.close();
                    }
                    return leads;
                }));
    }

    /** The node's clock opens the blocks, so the file's own auction is left out. */
    private static void setUpVenue(Client operator, SigningKey key) throws IOException {
        for (String file : List.of("venue.jsonl", "perpetual.jsonl")) {
            Files.readAllLines(Path.of("..", "examples", file)).stream()
                    .takeWhile(line -> !line.contains("begin_block"))
                    .filter(line -> line.startsWith("{"))
                    .forEach(line -> ok(operator, line));
        }
        ok(
                operator,
                "{'op':'register_key','account':'alice','scope':'trading','public_key':'" + key.publicKey() + "'}");
    }

    private SessionOptions options(SigningKey key) {
        return SessionOptions.to(addresses).key(key).connectTimeout(Duration.ofMinutes(2));
    }

    private static void ok(Client operator, String command) {
        assertThat(operator.send(command.replace('\'', '"')).join().json()).contains("\"ok\":true");
    }

    private static void awaitQuotes(Client watcher, String market, String bid, String ask) {
        Book quotes = new Book(
                List.of(new Ladder.Level(new BigDecimal(bid), QUOTE_SIZE)),
                List.of(new Ladder.Level(new BigDecimal(ask), QUOTE_SIZE)));
        await(() -> watcher.book(market).join().equals(quotes));
    }

    private static void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            assertThat(Thread.interrupted()).as("the test has timed out").isFalse();
            LockSupport.parkNanos(20_000_000);
        }
    }
}
