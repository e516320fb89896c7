package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Book;
import io.uncross.client.Client;
import io.uncross.client.Connector;
import io.uncross.client.MarketListener;
import io.uncross.client.MarketView;
import io.uncross.client.OrderTicket;
import io.uncross.client.Session;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.SigningKey;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 1800, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LossAndCrashTest {
    private static final int KILLS = Integer.getInteger("uncross.gateway.kills", 2);
    private static final int ORDERS_PER_LIFE = 4000;
    private static final int ORDERS = (KILLS + 1) * ORDERS_PER_LIFE;
    private static final String MARKET = "PERP";

    private final Random random = new Random(11);
    private final List<Trader> traders = new ArrayList<>();

    @Test
    void withDatagramsLostAndTheNodeKilledEachOrderIsAppliedOnceAndTheClientsAgreeWithTheEngine(@TempDir Path folder)
            throws Exception {
        Path data = folder.resolve("data");
        ServedNode node = new ServedNode(data, "127.0.0.1:0");
        SessionOptions direct = patient(node.address.toString());
        Random losses = new Random(5);
        try (DatagramRelay relay = new DatagramRelay(node.address, datagram -> losses.nextDouble() >= 0.05);
                Client operator = Client.connect(direct.key(node.operatorKey));
                Connector connector = new Connector()) {
            launch(operator);
            for (String name : List.of("alice", "bob")) {
                traders.add(new Trader(connector, relay, admit(operator, name)));
            }
            trade(connector, () -> traders.stream().allMatch(trader -> trader.book.isLive()));

            for (int kill = 1; kill <= KILLS; kill++) {
                int due = kill * ORDERS_PER_LIFE;
                trade(connector, () -> orderIds().count() >= due);
                node.close();
                node = new ServedNode(data, node.address.toString());
            }
            trade(connector, () -> orderIds().count() == ORDERS);

            // The engine numbers orders from 1, so one that it took twice would leave a hole here.
            assertThat(orderIds().sorted().toArray())
                    .isEqualTo(LongStream.rangeClosed(1, ORDERS).toArray());
            assertThat(relay.lost).hasPositiveValue();
            for (Trader trader : traders) {
                Client engine =
                        operator.connectAnother(patient(node.address.toString()).key(trader.key));
                trade(connector, () -> trader.agreesWith(engine));
                assertThat(trader.fills).isPositive();
                assertThat(trader.connections).isGreaterThan(KILLS);
                engine.close();
            }
        } finally {
            node.close();
        }
    }

    private LongStream orderIds() {
        return traders.stream().flatMapToLong(trader -> trader.orderIds.stream().mapToLong(Long::longValue));
    }

    private void trade(Connector connector, BooleanSupplier until) {
        long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
        while (!until.getAsBoolean()) {
            assertThat(System.nanoTime() - deadline)
                    .as("time past the deadline, with %s", traders)
                    .isNegative();
            traders.forEach(Trader::offerOrders);
            if (connector.poll() == 0) {
                LockSupport.parkNanos(200_000);
            }
        }
    }

    private static SessionOptions patient(String address) {
        return SessionOptions.to(address).connectTimeout(Duration.ofMinutes(1));
    }

    private static void launch(Client operator) {
        String contract = "'ticker':'PERP','quote_denom':'usdt','oracle_base':'ETH','oracle_quote':'USDT'";
        ok(operator, "{'op':'set_params','max_derivative_order_side_count':1000000}");
        ok(operator, "{'op':'register_denom','denom':'usdt','decimals':8}");
        ok(operator, "{'op':'fund','account':'house','denom':'usdt','amount':'10000'}");
        ok(operator, "{'op':'grant_price_feeder','base':'ETH','quote':'USDT','relayer':'house'}");
        ok(operator, "{'op':'relay_price','sender':'house','base':'ETH','quote':'USDT','price':'100'}");
        ok(operator, "{'op':'create_insurance_fund','sender':'house','amount':'10000'," + contract + "}");
        ok(
                operator,
                "{'op':'launch_perpetual_market'," + contract + ",'maker_fee_rate':'0.001','taker_fee_rate':'0.002',"
                        + "'initial_margin_ratio':'0.05','maintenance_margin_ratio':'0.02',"
                        + "'min_price_tick_size':'0.01','min_quantity_tick_size':'1'}");
    }

    private static SigningKey admit(Client operator, String name) {
        SigningKey key = SigningKey.generate();
        ok(operator, "{'op':'fund','account':'" + name + "','denom':'usdt','amount':'1000000000'}");
        ok(operator, "{'op':'deposit','subaccount':'" + name + "/0','denom':'usdt','amount':'1000000000'}");
        ok(operator, "{'op':'register_key','account':'" + name + "','public_key':'" + key.publicKey() + "'}");
        return key;
    }

    private static void ok(Client operator, String command) {
        assertThat(operator.send(command.replace('\'', '"')).join().json()).contains("\"ok\":true");
    }

    /** Knows its position only from its fills, so that one missed or doubled would show. */
    private final class Trader implements SessionListener {
        final SigningKey key;
        final Session session;
        final MarketView book;
        final List<Long> orderIds = new ArrayList<>();
        int connections;
        int fills;

        private final MessageHeaderDecoder header = new MessageHeaderDecoder();
        private OrderTicket ticket;
        private int offered;
        private long position;
        private String comparison = "not yet compared";

        Trader(Connector connector, DatagramRelay relay, SigningKey key) {
            this.key = key;
            session = connector.open(patient(relay.address().toString()).key(key), this);
            book = session.subscribe(MARKET, MarketListener.NONE);
        }

        void offerOrders() {
            while (ticket != null && offered < ORDERS / 2 && session.unanswered() < 200) {
                ticket.side(random.nextBoolean() ? Side.BUY : Side.SELL).price(9980 + random.nextInt(40), 2);
                assertThat(ticket.placeLimit()).isEqualTo(++offered);
            }
        }

        boolean agreesWith(Client engine) {
            long held = engine.positions().join().stream()
                    .mapToLong(open -> signed(open.side(), open.quantity().longValueExact()))
                    .sum();
            Book own = new Book(book.bids().best(Integer.MAX_VALUE), book.asks().best(Integer.MAX_VALUE));
            long unfilled = engine.orders().join().size();
            boolean sameBook = own.equals(engine.book(MARKET).join());
            comparison = "position %d for %d, %d live orders for %d, the same book: %b"
                    .formatted(position, held, offered - fills, unfilled, sameBook);
            return held == position && unfilled == offered - fills && sameBook;
        }

        @Override
        public String toString() {
            return "%d orders, connected: %b, %s".formatted(orderIds.size(), session.isConnected(), comparison);
        }

        @Override
        public void onConnected() {
            connections++;
            ticket = new OrderTicket(session, session.account(), 0, 0, MarketKind.PERPETUAL)
                    .quantity(1, 0)
                    .margin(50, 0);
        }

        @Override
        public void onReport(long request, DirectBuffer buffer, int offset, int length) {
            int template = Templates.templateId(buffer, offset);
            if (template == OrderAcceptedDecoder.TEMPLATE_ID) {
                assertThat(request).isEqualTo(orderIds.size() + 1);
                orderIds.add(new OrderAcceptedDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .order()
                        .orderId());
            } else if (template == FillDecoder.TEMPLATE_ID) {
                FillDecoder fill = new FillDecoder().wrapAndApplyHeader(buffer, offset, header);
                position += signed(fill.side(), Decimals.scaled(fill.quantity(), 0));
                fills++;
            }
        }

        @Override
        public void onAnswer(long request, ErrorCode error) {
            assertThat(error).isEqualTo(ErrorCode.NONE);
        }
    }

    private static long signed(Side side, long quantity) {
        return side == Side.BUY ? quantity : -quantity;
    }
}
