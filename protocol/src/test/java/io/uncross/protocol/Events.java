package io.uncross.protocol;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.AccountOpenedEncoder;
import io.uncross.protocol.sbe.DenomRegisteredEncoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketUpdateEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OrderAcceptedEncoder;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.Side;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Events as an engine would write them. */
public final class Events {
    public static final int ALICE = 1;
    public static final int RELAYER = 2;

    private Events() {}

    /** Knows alice and relayer, the denoms eth and usdt, and the spot market ETH/USDT. */
    public static Directory venue() {
        Directory directory = new Directory();
        directory.onEvent(account(ALICE, "alice"), 0);
        directory.onEvent(account(RELAYER, "relayer"), 0);
        directory.onEvent(denom(0, "eth"), 0);
        directory.onEvent(denom(1, "usdt"), 0);
        directory.onEvent(
                new MarketUpdateEncoder()
                        .wrapAndApplyHeader(buffer(), 0, new MessageHeaderEncoder())
                        .ticker("ETH/USDT")
                        .kind(MarketKind.SPOT)
                        .putHash(MarketIds.bytes(MarketIds.spot("eth", "usdt")), 0, 32)
                        .buffer(),
                0);
        return directory;
    }

    public static DirectBuffer account(int id, String name) {
        return new AccountOpenedEncoder()
                .wrapAndApplyHeader(buffer(), 0, new MessageHeaderEncoder())
                .id(id)
                .account(name)
                .buffer();
    }

    public static DirectBuffer denom(int id, String name) {
        return new DenomRegisteredEncoder()
                .wrapAndApplyHeader(buffer(), 0, new MessageHeaderEncoder())
                .id(id)
                .denom(name)
                .buffer();
    }

    /** alice/1 buys 3 at 2010. The order's id is also its nonce. */
    public static DirectBuffer orderAccepted(long id, int feeRecipient) {
        var event = new OrderAcceptedEncoder().wrapAndApplyHeader(buffer(), 0, new MessageHeaderEncoder());
        var order = event.order().orderId(id).nonce(id).side(Side.BUY).type(OrderType.NONE);
        order.feeRecipient(feeRecipient).subaccount().account(ALICE).number(1);
        Decimals.put(order.price(), 201_000, 2);
        Decimals.put(order.quantity(), 3, 0);
        return event.buffer();
    }

    public static UnsafeBuffer buffer() {
        return new UnsafeBuffer(new byte[1024]);
    }
}
