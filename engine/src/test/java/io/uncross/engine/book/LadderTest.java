package io.uncross.engine.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ladder beside a sorted list, which is slow and plainly right. */
class LadderTest {
    @ParameterizedTest
    @CsvSource({"true, 300", "false, 300", "true, 4611686018427387904", "false, 4611686018427387904"})
    void ordersComeByPriceAndThenByArrival(boolean highestFirst, long spread) {
        SplittableRandom dice = new SplittableRandom(spread);
        Ladder ladder = new Ladder(highestFirst, new Spares());
        List<Order> model = new ArrayList<>();
        Comparator<Order> byPrice = Comparator.comparingLong(order -> highestFirst ? -order.price : order.price);
        for (int step = 0; step < 4000; step++) {
            if (model.isEmpty() || dice.nextInt(100) < (step / 500 % 2 == 0 ? 70 : 25)) {
                Order order = new Order();
                order.price =
                        1 + (dice.nextLong(spread) >>> dice.nextInt(Long.SIZE - Long.numberOfLeadingZeros(spread)));
                order.unfilled = 1;
                ladder.add(order, order.price);
                model.add(order);
                model.sort(byPrice);
            } else {
                Ladder.remove(model.remove(dice.nextInt(model.size())));
            }
            assertThat(ladder.toList()).isEqualTo(model);
        }
    }

    @Test
    void aLevelKeepsItsSumThoughItPassesALong() {
        Ladder ladder = new Ladder(true, new Spares());
        List<Order> orders = Stream.generate(Order::new).limit(9).toList();
        for (Order order : orders) {
            order.unfilled = (1L << 61) + 1;
            ladder.add(order, 5);
        }
        assertThat(ladder.best().quantity()).isEqualTo(1L << 62);

        orders.subList(0, 8).forEach(Ladder::remove);
        assertThat(ladder.best().quantity()).isEqualTo((1L << 61) + 1);
    }

    @Test
    void aBookKeepsAnEmptyLevelOnlyWhileAnOrderIsNearIt() {
        Spares spares = new Spares();
        ChangedLevels changes = new ChangedLevels();
        Ladder ladder = new Ladder(false, spares, changes);
        Order near = new Order();
        Order moving = new Order();
        ladder.add(near, 1);
        ladder.add(moving, 2);
        Level left = moving.level;
        Ladder.remove(moving);
        MarketEvents.assumePublished(changes);
        ladder.tidy(left.node);
        assertThat(spares.levels.take()).isNotSameAs(left);

        Level last = near.level;
        Ladder.remove(near);
        ladder.tidy(left.node);
        assertThat(spares.levels.take()).as("the other is yet to be published").isSameAs(left);
        MarketEvents.assumePublished(changes);
        ladder.tidy(last.node);
        assertThat(spares.levels.take()).isSameAs(last);
    }
}
