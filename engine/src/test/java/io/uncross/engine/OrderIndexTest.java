package io.uncross.engine;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class OrderIndexTest {
    /** The table of cids first doubles at 4,097 orders, and has been split 512 orders later. */
    @Test
    void everyOrderIsFoundByItsCidWhileTheTablesAreHalfSplit() {
        DeepBook book = new DeepBook(1);
        book.block(4400, book::place);
        assertThat(book.exchange.levels).hasSize(20);
        book.block(4400, book::cancelLatest);
        assertThat(book.exchange.levels).isEmpty();
    }
}
