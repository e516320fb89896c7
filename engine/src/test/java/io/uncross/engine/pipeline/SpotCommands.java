package io.uncross.engine.pipeline;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BatchCreateSpotLimitOrdersEncoder;
import io.uncross.protocol.sbe.BeginBlockEncoder;
import io.uncross.protocol.sbe.CancelAllOrdersEncoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderEncoder;
import io.uncross.protocol.sbe.DepositEncoder;
import io.uncross.protocol.sbe.EndBlockEncoder;
import io.uncross.protocol.sbe.FundEncoder;
import io.uncross.protocol.sbe.LaunchSpotMarketEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderFieldsEncoder;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.RegisterDenomEncoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.StateEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Encoded commands for one spot market and two traders, for tests of what carries and stores commands. */
public final class SpotCommands {
    public static final int ALICE = 1;
    public static final int BOB = 2;
    public static final long START = 1_700_000_000L;

    private SpotCommands() {}

    /** Denoms, money and the market, with no block boundary. */
    public static List<DirectBuffer> setUp() {
        return List.of(
                denom("eth"),
                denom("usdt"),
                fund("alice", 0),
                fund("alice", 1),
                fund("bob", 0),
                fund("bob", 1),
                deposit(ALICE, 0),
                deposit(ALICE, 1),
                deposit(BOB, 0),
                deposit(BOB, 1),
                launch());
    }

    /** The set-up and then blocks of orders, of which some trade and some are refused. It ends between blocks. */
    public static List<DirectBuffer> flow(long seed, int atLeast) {
        Random random = new Random(seed);
        List<DirectBuffer> commands = new ArrayList<>(List.of(begin(START)));
        commands.addAll(setUp());
        commands.add(end());
        while (commands.size() < atLeast) {
            commands.add(begin(START + commands.size()));
            for (int left = random.nextInt(20); left > 0; left--) {
                int trader = random.nextBoolean() ? ALICE : BOB;
                Side side = random.nextBoolean() ? Side.BUY : Side.SELL;
                commands.add(
                        random.nextInt(50) == 0
                                ? cancelAll(trader)
                                : order(trader, side, 95 + random.nextInt(10), random.nextInt(10)));
            }
            commands.add(end());
        }
        return commands;
    }

    public static DirectBuffer begin(long time) {
        return encode((buffer, header) -> new BeginBlockEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .sender(Templates.OPERATOR)
                .time(time));
    }

    public static DirectBuffer end() {
        return encode((buffer, header) -> new EndBlockEncoder().wrapAndApplyHeader(buffer, 0, header));
    }

    public static DirectBuffer state() {
        return encode((buffer, header) -> new StateEncoder().wrapAndApplyHeader(buffer, 0, header));
    }

    public static DirectBuffer cancelAll(int trader) {
        return encode((buffer, header) -> new CancelAllOrdersEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .sender(trader));
    }

    public static DirectBuffer order(int trader, Side side, long price, long quantity) {
        return encode((buffer, header) -> {
            var command = new CreateSpotLimitOrderEncoder().wrapAndApplyHeader(buffer, 0, header);
            put(command.sender(trader).order(), trader, side, price, quantity);
            return command;
        });
    }

    /** One command of so many bids, each at its own price. */
    public static DirectBuffer bids(int trader, int count) {
        return encode((buffer, header) -> {
            var command = new BatchCreateSpotLimitOrdersEncoder().wrapAndApplyHeader(buffer, 0, header);
            var orders = command.sender(trader).ordersCount(count);
            for (int price = 1; price <= count; price++) {
                put(orders.next().order(), trader, Side.BUY, price, 1);
            }
            return command;
        });
    }

    /** An order whose side is no side, which a validator would have stopped. The engine's decoder throws on it. */
    public static DirectBuffer malformedOrder() {
        MutableDirectBuffer order = new UnsafeBuffer(order(ALICE, Side.BUY, 1, 1));
        int fields = MessageHeaderEncoder.ENCODED_LENGTH + CreateSpotLimitOrderEncoder.orderEncodingOffset();
        order.putByte(fields + OrderFieldsEncoder.sideEncodingOffset(), (byte) 77);
        return order;
    }

    public static DirectBuffer fund(String account, int denom) {
        return encode((buffer, header) -> {
            var command = new FundEncoder().wrapAndApplyHeader(buffer, 0, header);
            Decimals.put(command.account(account).denom(denom).amount(), 1_000_000_000, 0);
            return command;
        });
    }

    private static DirectBuffer deposit(int trader, int denom) {
        return encode((buffer, header) -> {
            var command = new DepositEncoder().wrapAndApplyHeader(buffer, 0, header);
            command.sender(trader).denom(denom).subaccount().account(trader).number(0);
            Decimals.put(command.amount(), 100_000_000, 0);
            return command;
        });
    }

    private static DirectBuffer denom(String name) {
        return encode((buffer, header) -> new RegisterDenomEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .denom(name)
                .decimals(6)
                .isNative(OptionalBool.NONE));
    }

    private static DirectBuffer launch() {
        return encode((buffer, header) -> {
            var command = new LaunchSpotMarketEncoder().wrapAndApplyHeader(buffer, 0, header);
            var ticks = command.listing()
                    .ticker("ETH/USDT")
                    .baseDenom("eth")
                    .quoteDenom("usdt")
                    .ticks();
            Decimals.put(ticks.minPriceTickSize(), 1, 2);
            Decimals.put(ticks.minQuantityTickSize(), 1, 2);
            Decimals.putAbsent(ticks.minNotional());
            Decimals.putAbsent(command.makerFeeRate());
            Decimals.putAbsent(command.takerFeeRate());
            return command;
        });
    }

    private static void put(OrderFieldsEncoder order, int trader, Side side, long price, long quantity) {
        order.subaccount().account(trader).number(0);
        order.market(0)
                .side(side)
                .type(OrderType.NONE)
                .feeRecipient(OrderFieldsEncoder.feeRecipientNullValue())
                .expirationBlock(OrderFieldsEncoder.expirationBlockNullValue());
        Decimals.put(order.price(), price, 0);
        Decimals.put(order.quantity(), quantity, 0);
        Decimals.putAbsent(order.triggerPrice());
    }

    private static DirectBuffer encode(
            BiFunction<MutableDirectBuffer, MessageHeaderEncoder, MessageEncoderFlyweight> writer) {
        MutableDirectBuffer buffer = new ExpandableArrayBuffer(1024);
        int length = writer.apply(buffer, new MessageHeaderEncoder()).encodedLength();
        byte[] bytes = new byte[MessageHeaderEncoder.ENCODED_LENGTH + length];
        buffer.checkLimit(bytes.length);
        buffer.getBytes(0, bytes);
        return new UnsafeBuffer(bytes);
    }
}
