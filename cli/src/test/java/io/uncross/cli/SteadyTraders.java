package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Client;
import io.uncross.client.Connector;
import io.uncross.client.OrderTicket;
import io.uncross.client.Session;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.SigningKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.DirectBuffer;

/** A buyer and a seller who keep orders under way at one price, and know each order's id from its report. */
final class SteadyTraders implements AutoCloseable {
    private static final int UNDER_WAY = 50;
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final long CHECK_NANOS = Duration.ofMillis(20).toNanos();
    private static final Pattern HEIGHT = Pattern.compile("\"height\":\"?([0-9]+)");

    private final Client operator;
    private final Connector connector = new Connector();
    private final List<Trader> traders = new ArrayList<>();
    private final BitSet orderIds = new BitSet();
    private int quota = Integer.MAX_VALUE;

    SteadyTraders(ServedCluster cluster) {
        operator = Client.connect(patient(cluster.addresses).key(cluster.operatorKey));
        ok("{'op':'register_denom','denom':'eth','decimals':6}");
        ok("{'op':'register_denom','denom':'usdt','decimals':6}");
        ok("{'op':'launch_spot_market','ticker':'ETH/USDT','base_denom':'eth','quote_denom':'usdt',"
                + "'min_price_tick_size':'1','min_quantity_tick_size':'1'}");
        traders.add(new Trader(cluster, "alice", Side.BUY, "usdt"));
        traders.add(new Trader(cluster, "bob", Side.SELL, "eth"));
    }

    static SessionOptions patient(String addresses) {
        return SessionOptions.to(addresses).connectTimeout(PATIENCE);
    }

    void tradeUntil(BooleanSupplier done) {
        long start = System.nanoTime();
        while (!done.getAsBoolean()) {
            assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(PATIENCE);
            for (long checked = System.nanoTime(); System.nanoTime() - checked < CHECK_NANOS; ) {
                traders.forEach(Trader::offerOrders);
                if (connector.poll() == 0) {
                    LockSupport.parkNanos(200_000);
                }
            }
        }
    }

    void trade(int orders) {
        int due = orderIds.cardinality() + orders;
        tradeUntil(() -> orderIds.cardinality() >= due);
    }

    /** Does something to the leader, and tells how long it is until both have an answer from another. */
    Duration timeToResumeAfter(Runnable blow) {
        long start = System.nanoTime();
        blow.run();
        traders.forEach(Trader::expectBreak);
        tradeUntil(() -> traders.stream().allMatch(trader -> trader.resumed));
        return Duration.ofNanos(System.nanoTime() - start);
    }

    /** Has all orders filled, checks that each was applied once, and returns a block by whose end that was so. */
    long finish() {
        quota = traders.stream().mapToInt(trader -> trader.offered).max().orElseThrow();
        tradeUntil(() -> traders.stream().allMatch(trader -> trader.fills >= quota));
        // The engine numbers orders from 1: one taken twice would leave a hole, and one lost would repeat an id.
        assertThat(orderIds.cardinality()).isEqualTo(2 * quota);
        assertThat(orderIds.nextClearBit(1)).isEqualTo(2 * quota + 1);
        assertThat(traders).allSatisfy(trader -> assertThat(trader.fills).isEqualTo(quota));
        long filledBy = height();
        tradeUntil(() -> height() > filledBy);
        System.out.println(2 * quota + " orders");
        return filledBy;
    }

    String state() {
        return ok("{'op':'state'}");
    }

    @Override
    public void close() {
        connector.close();
        operator.close();
    }

    private long height() {
        Matcher height = HEIGHT.matcher(state());
        assertThat(height.find()).isTrue();
        return Long.parseLong(height.group(1));
    }

    private String ok(String command) {
        String answer = operator.send(command.replace('\'', '"')).join().json();
        assertThat(answer).contains("\"ok\":true");
        return answer;
    }

    private final class Trader implements SessionListener {
        private final OrderAcceptedDecoder accepted = new OrderAcceptedDecoder();
        private final MessageHeaderDecoder header = new MessageHeaderDecoder();
        private final Session session;
        private final Side side;
        private OrderTicket ticket;
        private int offered;
        private int fills;
        private boolean reconnected;
        private boolean resumed;
        private int offeredAtConnection;

        Trader(ServedCluster cluster, String name, Side side, String denom) {
            this.side = side;
            SigningKey key = SigningKey.generate();
            String money = "'denom':'" + denom + "','amount':'1000000000'}";
            ok("{'op':'fund','account':'" + name + "'," + money);
            ok("{'op':'deposit','subaccount':'" + name + "/0'," + money);
            ok("{'op':'register_key','account':'" + name + "','public_key':'" + key.publicKey() + "'}");
            session = connector.open(
                    patient(cluster.addresses).key(key).nodeKey(SigningKey.publicFile(cluster.nodeKey)), this);
        }

        void offerOrders() {
            while (ticket != null && offered < quota && session.unanswered() < UNDER_WAY) {
                assertThat(ticket.placeLimit()).isEqualTo(++offered);
            }
        }

        void expectBreak() {
            reconnected = false;
            resumed = false;
        }

        @Override
        public void onConnected() {
            reconnected = true;
            offeredAtConnection = offered;
            ticket = new OrderTicket(session, session.account(), 0, 0, MarketKind.SPOT)
                    .side(side)
                    .price(10, 0)
                    .quantity(1, 0);
        }

        @Override
        public void onReport(long request, DirectBuffer buffer, int offset, int length) {
            int template = Templates.templateId(buffer, offset);
            if (template == OrderAcceptedDecoder.TEMPLATE_ID) {
                int id = (int) accepted.wrapAndApplyHeader(buffer, offset, header)
                        .order()
                        .orderId();
                assertThat(orderIds.get(id))
                        .as("order %d was acknowledged before", id)
                        .isFalse();
                orderIds.set(id);
            } else if (template == FillDecoder.TEMPLATE_ID) {
                fills++;
            }
        }

        @Override
        public void onAnswer(long request, ErrorCode error) {
            assertThat(error).isEqualTo(ErrorCode.NONE);
            resumed |= reconnected && request > offeredAtConnection;
        }
    }
}
