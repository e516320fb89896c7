package io.uncross.engine.book;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The side beside a sorted list, which is slow and plainly right. */
class BookSideTest {
    @ParameterizedTest
    @CsvSource({"true, 300", "false, 300", "true, 4611686018427387904", "false, 4611686018427387904"})
    void ordersComeByPriceAndThenByArrival(boolean highestFirst, long spread) {
        SplittableRandom random = new SplittableRandom(spread);
        BookSide side = new BookSide(highestFirst, new BookPools());
        List<BookOrder> model = new ArrayList<>();
        Comparator<BookOrder> byPrice = Comparator.comparingLong(order -> highestFirst ? -order.price : order.price);
        for (int step = 0; step < 4000; step++) {
            if (model.isEmpty() || random.nextInt(100) < (step / 500 % 2 == 0 ? 70 : 25)) {
                BookOrder order = new BookOrder();
                order.price =
                        1 + (random.nextLong(spread) >>> random.nextInt(Long.SIZE - Long.numberOfLeadingZeros(spread)));
                order.unfilled = 1;
                side.add(order, order.price);
                model.add(order);
                model.sort(byPrice);
            } else {
                BookSide.remove(model.remove(random.nextInt(model.size())));
            }
            assertThat(side.toList()).isEqualTo(model);
        }
    }

    @Test
    void aLevelKeepsItsSumThoughItPassesALong() {
        BookSide side = new BookSide(true, new BookPools());
        List<BookOrder> orders = Stream.generate(BookOrder::new).limit(9).toList();
        for (BookOrder order : orders) {
            order.unfilled = (1L << 61) + 1;
            side.add(order, 5);
        }
        assertThat(side.best().quantity()).isEqualTo(1L << 62);

        orders.subList(0, 8).forEach(BookSide::remove);
        assertThat(side.best().quantity()).isEqualTo((1L << 61) + 1);
    }

    @Test
    void aBookKeepsAnEmptyLevelOnlyWhileAnOrderIsNearIt() {
        BookPools pools = new BookPools();
        ChangedLevels changes = new ChangedLevels(pools);
        BookSide side = new BookSide(false, pools, changes);
        BookOrder near = new BookOrder();
        BookOrder moving = new BookOrder();
        side.add(near, 1);
        side.add(moving, 2);
        PriceLevel left = moving.level;
        BookSide.remove(moving);
        assumePublished(changes);
        side.discardEmptyLevels(left.node);
        assertThat(pools.levels.acquire()).isNotSameAs(left);

        PriceLevel last = near.level;
        BookSide.remove(near);
        side.discardEmptyLevels(left.node);
        assertThat(pools.levels.acquire())
                .as("the other is yet to be published")
                .isSameAs(left);
        assumePublished(changes);
        side.discardEmptyLevels(last.node);
        assertThat(pools.levels.acquire()).isSameAs(last);
    }

    @Test
    void aSparseBookKeepsOnlySoManyEmptyLevelsAndNoneAcrossAChangeOfTick() {
        BookPools pools = new BookPools();
        OrderBook book = new OrderBook(pools);
        book.allowTick(10);
        for (long step = 1; step <= 3 * EmptyLeaves.KEPT; step++) {
            BookOrder order = new BookOrder();
            order.setStage(OrderStage.RESTING);
            order.setTerms(false, 1000 * step, 1);
            book.add(order);
            book.remove(order);
            book.publishChanges("", (market, buys, price, quantity) -> {});
        }
        assertThat(pools.levels.inUse()).isEqualTo(EmptyLeaves.KEPT);
        assertThat(book.asks.best()).isNull();

        book.allowTick(1);

        assertThat(pools.heapBytes()).isZero();
    }

    private static void assumePublished(ChangedLevels levels) {
        for (int i = 0; i < levels.count(); i++) {
            levels.get(i).changed = false;
        }
        levels.clear();
    }
}
