package io.uncross.engine.market;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Markets that the current block has changed, a bit each. They are gone through in launch order, and may change meanwhile. */
public final class DirtyMarkets {
    private static final int WORD_SHIFT = 6;

    private final MarketRegistry markets;

    private long[] words = {};
    private int count;

    /** The sum of their ids. Most short blocks change one market, and then this is its id. */
    private long idSum;

    DirtyMarkets(MarketRegistry markets) {
        this.markets = markets;
    }

    public @Nullable ListedMarket first() {
        return firstFrom(0);
    }

    public @Nullable ListedMarket after(ListedMarket market) {
        return firstFrom(market.id + 1);
    }

    void makeRoomFor(ListedMarket market) {
        if (market.id >>> WORD_SHIFT == words.length) {
            words = Arrays.copyOf(words, words.length + 1);
        }
    }

    void add(ListedMarket market) {
        words[market.id >>> WORD_SHIFT] |= 1L << market.id;
        count++;
        idSum += market.id;
    }

    void remove(ListedMarket market) {
        words[market.id >>> WORD_SHIFT] &= ~(1L << market.id);
        count--;
        idSum -= market.id;
    }

    private @Nullable ListedMarket firstFrom(int id) {
        if (count <= 1) {
            return count == 1 && idSum >= id ? markets.find((int) idSum) : null;
        }
        long wanted = -1L << id;
        for (int word = id >>> WORD_SHIFT; word < words.length; word++) {
            long ids = words[word] & wanted;
            if (ids != 0) {
                return markets.find((word << WORD_SHIFT) + Long.numberOfTrailingZeros(ids));
            }
            wanted = -1;
        }
        return null;
    }
}
