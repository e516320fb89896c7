package io.uncross.protocol.names;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.Events;
import io.uncross.protocol.sbe.FillEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OrderCancelledEncoder;
import io.uncross.protocol.sbe.OrderTriggeredEncoder;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;

class DirectoryTest {
    private static final String FIRST_HASH = "0xaa792d5fe72ce828e2fb9a4f1d2e52df0102fdacc0815951a027a9835e2fd785";

    private final Directory directory = Events.venue();
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();

    @Test
    void aLiveOrderIsFoundByItsHashAmongManyThatNobodyAskedFor() {
        for (int id = 1; id <= 500; id++) {
            directory.onEvent(Events.orderAccepted(id, Events.RELAYER), 0);
        }

        assertThat(directory.orderId(FIRST_HASH)).isEqualTo(1);
        for (int id = 1; id <= 500; id++) {
            assertThat(directory.orderId(directory.orderHash(id))).isEqualTo(id);
        }
        assertThat(directory.liveOrders()).isEqualTo(500);
    }

    @Test
    void anOrderIsForgottenOnceItIsFilledCancelledOrTriggered() {
        for (int id = 1; id <= 3; id++) {
            directory.onEvent(Events.orderAccepted(id, Events.RELAYER), 0);
        }
        directory.onEvent(fill(1, 2), 0);
        assertThat(directory.orderHash(1)).isEqualTo(FIRST_HASH);

        directory.onEvent(fill(1, 0), 0);
        directory.onEvent(
                new OrderCancelledEncoder()
                        .wrapAndApplyHeader(Events.buffer(), 0, header)
                        .orderId(2)
                        .buffer(),
                0);
        directory.onEvent(
                new OrderTriggeredEncoder()
                        .wrapAndApplyHeader(Events.buffer(), 0, header)
                        .orderId(3)
                        .buffer(),
                0);

        assertThat(directory.liveOrders()).isZero();
        assertThat(directory.orderId(FIRST_HASH)).isEqualTo(Directory.UNKNOWN);
    }

    @Test
    void anOrderHasNoHashUntilItsFeeRecipientIsKnown() {
        directory.onEvent(Events.orderAccepted(1, 7), 0);
        assertThat(directory.orderHash(1)).isNull();

        directory.onEvent(Events.account(7, "relayer"), 0);
        assertThat(directory.orderHash(1)).isEqualTo(FIRST_HASH);
    }

    @Test
    void theNameOfAnUnknownIdIsNeverThatOfAKnownOne() {
        directory.onEvent(Events.denom(2, "#-1"), 0);

        assertThat(directory.denomId(directory.denomName(-1))).isEqualTo(Directory.UNKNOWN);
    }

    @Test
    void onlyANameThatIsNearIsSuggested() {
        assertThat(directory.suggestMarket("eth/usd")).isEqualTo("; did you mean \"ETH/USDT\"?");
        assertThat(directory.suggestAccount("alcie")).isEqualTo("; did you mean \"alice\"?");
        assertThat(directory.suggestAccount("alice")).isEmpty();
        assertThat(directory.suggestDenom("btc")).isEmpty();
    }

    private DirectBuffer fill(long orderId, long unfilled) {
        FillEncoder fill = new FillEncoder().wrapAndApplyHeader(Events.buffer(), 0, header);
        fill.orderId(orderId).unfilled().mantissa(unfilled);
        return fill.buffer();
    }
}
