package io.uncross.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.AccountOpenedEncoder;
import io.uncross.protocol.sbe.CancelAllOrdersEncoder;
import io.uncross.protocol.sbe.DenomRegisteredEncoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketUpdateEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.TimeInForce;
import io.uncross.protocol.text.CommandEncoder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class TypedRequestTest {
    private static final String ACCOUNT = "desk/alice";
    private static final int ACCOUNT_ID = 3;

    private final Random random = new Random(14);

    @Test
    void aRequestThatFitsHasTheBytesAndTheUnknownNamesOfItsTextForm() {
        Directory directory = directory();
        TypedRequestEncoder typed = new TypedRequestEncoder(directory, ACCOUNT_ID);
        CommandEncoder text = new CommandEncoder(directory, ACCOUNT);
        Set<String> ops = new HashSet<>();

        for (int i = 0; i < 5000; i++) {
            TypedRequest request = request();
            if (request.fits(directory)) {
                TypedRequestEncoder.Encoded message = typed.encode(request);
                int length = text.encode(RequestText.of(request, message.type(), ACCOUNT));

                assertThat(bytes(message.buffer(), message.length()))
                        .as("request %d", i)
                        .isEqualTo(bytes(text.buffer(), length));
                assertThat(message.unknownNames()).isEqualTo(text.unknownNames());
                ops.add(message.type().name());
            }
        }

        assertThat(ops)
                .as("six ways to place, three to cancel, and seven others")
                .hasSize(16);
    }

    private TypedRequest request() {
        return switch (random.nextInt(16)) {
            case 0 -> new TypedRequest.CancelOrder(subaccount(), market(), random.nextLong(), null, null);
            case 1 -> new TypedRequest.CancelOrder(subaccount(), market(), null, text(), null);
            case 2 ->
                new TypedRequest.CancelOrder(
                        subaccount(), market(), null, null, any("", "0x12", " 0X" + "aB".repeat(32), "1".repeat(64)));
            case 3 -> new TypedRequest.Deposit(subaccount(), any("usdt", text()), number());
            case 4 -> new TypedRequest.Withdraw(subaccount(), any("usdt", text()), number());
            case 5 -> new TypedRequest.Transfer(subaccount(), subaccount(), any("usdt", text()), number());
            case 6 -> new TypedRequest.ShowBook(market());
            case 7 -> new TypedRequest.FindAccount(text());
            case 8 -> new TypedRequest.NoArguments(CancelAllOrdersEncoder.TEMPLATE_ID);
            case 9 ->
                new Replacement(
                        new TypedRequest.CancelOrder(subaccount(), market(), null, text(), null),
                        number(),
                        any(null, number()),
                        any(null, number()));
            default -> new TypedRequest.PlaceOrder(order());
        };
    }

    private Order order() {
        Order order = any(Order.buy(market(), number(), number()), Order.sell(market(), number(), number()));
        for (int options = random.nextInt(6); options > 0; options--) {
            order = any(
                    order.atMarket(),
                    order.subaccount(subaccount()),
                    order.cid(text()),
                    order.type(any(OrderType.values())),
                    order.triggerPrice(number()),
                    order.margin(number()),
                    order.reduceOnly(),
                    order.timeInForce(any(TimeInForce.values())),
                    order.selfTrade(any(SelfTrade.values())),
                    order.expiresAt(
                            any(Instant.EPOCH, Instant.MIN, Instant.MAX, Instant.ofEpochSecond(1_704_067_200, 5))),
                    order.feeRecipient(any(ACCOUNT, "operator", text())),
                    order.expirationBlock(any(0L, -1L, 77L, Long.MIN_VALUE, Long.MAX_VALUE)));
        }
        return order;
    }

    private long subaccount() {
        return any(0L, 1L, 7L, (1L << 32) - 1, 1L << 32, -1L);
    }

    private String market() {
        return any("SPOT", "PERPETUAL", "EXPIRY_FUTURE", "BINARY_OPTION", text());
    }

    private String text() {
        return any(
                "",
                "null",
                " a\"\\\n",
                "\uD83D\uDE00",
                "\uD83D",
                "a\0b",
                "é".repeat(random.nextInt(18, 22)),
                "x".repeat(random.nextInt(127, 130)));
    }

    private BigDecimal number() {
        BigInteger digits = any(
                new BigInteger(random.nextInt(70), random),
                BigInteger.TEN.pow(random.nextInt(300)),
                BigInteger.ONE.shiftLeft(63).subtract(BigInteger.valueOf(random.nextInt(2))));
        int scale = any(0, 2, random.nextInt(-20, 20), random.nextInt(-300, 300));
        return new BigDecimal(any(digits, digits.negate()), scale);
    }

    @SafeVarargs
    private <T> T any(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** It knows the account, one denom, and a market of each kind, which is named after the kind. */
    private static Directory directory() {
        Directory directory = new Directory();
        UnsafeBuffer event = new UnsafeBuffer(new byte[4096]);
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        new AccountOpenedEncoder()
                .wrapAndApplyHeader(event, 0, header)
                .id(ACCOUNT_ID)
                .account(ACCOUNT);
        directory.onEvent(event, 0);
        new DenomRegisteredEncoder().wrapAndApplyHeader(event, 0, header).id(2).denom("usdt");
        directory.onEvent(event, 0);
        for (MarketKind kind :
                List.of(MarketKind.SPOT, MarketKind.PERPETUAL, MarketKind.EXPIRY_FUTURE, MarketKind.BINARY_OPTION)) {
            new MarketUpdateEncoder()
                    .wrapAndApplyHeader(event, 0, header)
                    .id(10 + kind.value())
                    .kind(kind)
                    .ticker(kind.name());
            directory.onEvent(event, 0);
        }
        return directory;
    }

    private static byte[] bytes(DirectBuffer buffer, int length) {
        byte[] bytes = new byte[length];
        buffer.getBytes(0, bytes);
        return bytes;
    }
}
