package io.uncross.engine.book;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BookPagesTest {
    private static final long TICK = 10;

    private final OrderBook book = new OrderBook(new BookPools());
    private final List<BookOrder> orders = new ArrayList<>();
    private final NavigableMap<Long, Long> published = new TreeMap<>();

    @ParameterizedTest
    @ValueSource(longs = {50, 5_000, 5_000_000_000L})
    void aPageAfterAnyRankHasThePublishedLevelsWhateverTheOpenBlockHasDone(long ticks) {
        Random random = new Random(ticks);
        book.allowTick(TICK);
        for (int block = 0; block < 40; block++) {
            for (int change = 0; change < 30; change++) {
                if (random.nextInt(5) < 2 && !orders.isEmpty()) {
                    book.remove(orders.remove(random.nextInt(orders.size())));
                } else {
                    add(random.nextBoolean(), TICK * (1000 + random.nextLong(ticks)));
                }
                long after = random.nextInt(10) == 0
                        ? OrderBook.BEFORE_FIRST_RANK
                        : random.nextLong(-2, 2) * random.nextLong(TICK * (2000 + ticks));
                List<Map.Entry<Long, Long>> page = new ArrayList<>();
                book.showPublished(
                        "",
                        after,
                        7,
                        (market, buys, price, quantity) -> page.add(Map.entry(buys ? -price : price, quantity)));
                assertThat(page)
                        .isEqualTo(published.tailMap(after, false).entrySet().stream()
                                .limit(7)
                                .toList());
            }
            book.publishChanges("", (market, buys, price, quantity) -> published.put(buys ? -price : price, quantity));
            published.values().removeIf(quantity -> quantity == 0);
        }
    }

    private void add(boolean buy, long price) {
        BookOrder order = new BookOrder();
        order.setStage(OrderStage.RESTING);
        order.setTerms(buy, price, 1);
        book.add(order);
        orders.add(order);
    }
}
