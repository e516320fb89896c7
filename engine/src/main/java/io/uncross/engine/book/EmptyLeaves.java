package io.uncross.engine.book;

import java.util.ArrayDeque;

/**
 * The leaves of books that lost their last order most recently, over all markets. Quotes come back to the prices that
 * they left, and in a sparse book each price has a leaf of its own, so these keep their levels until they are the oldest here.
 */
final class EmptyLeaves {
    static final int KEPT = 512;

    private final ArrayDeque<PriceTree.Node> leaves = new ArrayDeque<>(KEPT + 1);

    void add(PriceTree.Node leaf) {
        if (!leaf.isKept) {
            leaf.isKept = true;
            leaves.addLast(leaf);
            if (leaves.size() > KEPT) {
                discardOldest();
            }
        }
    }

    void discardAll() {
        while (!leaves.isEmpty()) {
            discardOldest();
        }
    }

    private void discardOldest() {
        PriceTree.Node leaf = leaves.removeFirst();
        leaf.isKept = false;
        leaf.levels[Long.numberOfTrailingZeros(leaf.present)].side.discardEmptyLevels(leaf);
    }
}
