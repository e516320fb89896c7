package io.uncross.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccountOrdersTest {
    /** Up to 4,096 orders the list is sorted when it is read, and beyond that it is kept sorted. */
    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "7, 3", "4090, 20"})
    void cancellingAllGoesByArrivalWhateverWasReplaced(int placed, int placedLater) {
        DeepBook book = new DeepBook(placed);
        book.block(placed, book::place);
        book.block(50, book::replaceAny);
        book.block(placedLater, book::place);
        book.block(50, book::replaceAny);

        UnsafeBuffer events =
                new UnsafeBuffer(book.exchange.eventsOf("{\"op\":\"cancel_all_orders\",\"sender\":\"ann\"}"));

        List<Long> ids = new ArrayList<>();
        OrderCancelledDecoder cancelled = new OrderCancelledDecoder();
        int length = MessageHeaderDecoder.ENCODED_LENGTH + OrderCancelledDecoder.BLOCK_LENGTH;
        for (int at = 0; Templates.templateId(events, at) == OrderCancelledDecoder.TEMPLATE_ID; at += length) {
            ids.add(cancelled
                    .wrapAndApplyHeader(events, at, new MessageHeaderDecoder())
                    .orderId());
        }
        assertThat(ids).hasSize(placed + placedLater).isSorted();
    }
}
