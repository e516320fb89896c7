package io.uncross.engine.book;

import org.jspecify.annotations.Nullable;

/**
 * Levels by key, least first: a radix tree with 64 slots to a node. It is only as tall as the spread of its keys needs,
 * two or three nodes for a usual book, so no operation depends on how many levels there are or where a new one falls.
 *
 * <p>A level may be present but empty. Searches see only the levels that are marked as occupied.
 */
final class PriceTree {
    private static final int BITS = 6;
    private static final int SLOTS = 1 << BITS;

    /** A leaf holds levels, any other node holds nodes. */
    static final class Node {
        private static final Node[] NO_NODES = new Node[0];
        private static final PriceLevel[] NO_LEVELS = new PriceLevel[0];

        final Node[] nodes;
        final PriceLevel[] levels;

        @Nullable
        Node parent;

        int slot;
        long present;
        long occupied;

        /** Whether it is among the {@link EmptyLeaves}, though it may have an order again. */
        boolean isKept;

        Node(boolean isLeaf) {
            nodes = isLeaf ? NO_NODES : new Node[SLOTS];
            levels = isLeaf ? new PriceLevel[SLOTS] : NO_LEVELS;
        }

        boolean isLeaf() {
            return nodes == NO_NODES;
        }

        void dropLinks() {
            parent = null;
        }
    }

    private final BookPools pools;
    private @Nullable Node root;

    /** The root takes its slot from the key's bits at this shift, and covers the keys that have this prefix above. */
    private int rootShift;

    private long rootPrefix;

    PriceTree(BookPools pools) {
        this.pools = pools;
    }

    /** The leaf for a key, which is made if need be. */
    Node leafFor(long key) {
        Node node = rootCovering(key);
        for (int shift = rootShift; shift > 0; shift -= BITS) {
            int slot = slot(key >>> shift);
            if (node.nodes[slot] == null) {
                adopt(node, slot, shift == BITS ? pools.leaves.acquire() : pools.branches.acquire());
            }
            node = node.nodes[slot];
        }
        return node;
    }

    @Nullable
    PriceLevel find(long key) {
        Node node = key >>> rootShift >>> BITS == rootPrefix ? root : null;
        for (int shift = rootShift; shift > 0 && node != null; shift -= BITS) {
            node = node.nodes[slot(key >>> shift)];
        }
        return node == null ? null : node.levels[slot(key)];
    }

    static void attach(PriceLevel level, Node leaf, long key) {
        level.node = leaf;
        level.slot = slot(key);
        leaf.levels[level.slot] = level;
        leaf.present |= 1L << level.slot;
    }

    /** Takes out a level that is not occupied, and the nodes that this leaves bare. */
    void detach(PriceLevel level) {
        Node node = level.node;
        node.present &= ~(1L << level.slot);
        node.levels[level.slot] = null;
        while (node.present == 0) {
            Node parent = node.parent;
            (node.isLeaf() ? pools.leaves : pools.branches).release(node);
            if (parent == null) {
                root = null;
                return;
            }
            parent.present &= ~(1L << node.slot);
            parent.nodes[node.slot] = null;
            node = parent;
        }
    }

    static void markOccupied(PriceLevel level) {
        Node leaf = level.node;
        if (leaf.occupied == 0) {
            markInParents(leaf);
        }
        leaf.occupied |= 1L << level.slot;
    }

    /** Returns whether that leaves its leaf with no order. */
    static boolean markEmpty(PriceLevel level) {
        Node leaf = level.node;
        leaf.occupied &= ~(1L << level.slot);
        for (Node node = leaf; node.occupied == 0 && node.parent != null; node = node.parent) {
            node.parent.occupied &= ~(1L << node.slot);
        }
        return leaf.occupied == 0;
    }

    @Nullable
    PriceLevel first() {
        return root == null || root.occupied == 0 ? null : firstAmong(root, root.occupied);
    }

    /** The first level whose key is at least this one. */
    @Nullable
    PriceLevel firstFrom(long key) {
        Node node = root;
        long prefix = key >>> rootShift >>> BITS;
        if (node == null || prefix != rootPrefix) {
            return prefix < rootPrefix ? first() : null;
        }
        for (int shift = rootShift; ; shift -= BITS) {
            int slot = slot(key >>> shift);
            if ((node.occupied & (1L << slot)) == 0) {
                return after(node, slot);
            }
            if (node.isLeaf()) {
                return node.levels[slot];
            }
            node = node.nodes[slot];
        }
    }

    static @Nullable PriceLevel after(PriceLevel level) {
        return after(level.node, level.slot);
    }

    private static @Nullable PriceLevel after(Node start, int startSlot) {
        int slot = startSlot;
        for (Node node = start; node != null; node = node.parent) {
            long later = node.occupied & (-2L << slot);
            if (later != 0) {
                return firstAmong(node, later);
            }
            slot = node.slot;
        }
        return null;
    }

    private static PriceLevel firstAmong(Node start, long slots) {
        Node node = start;
        int slot = Long.numberOfTrailingZeros(slots);
        while (!node.isLeaf()) {
            node = node.nodes[slot];
            slot = Long.numberOfTrailingZeros(node.occupied);
        }
        return node.levels[slot];
    }

    private Node rootCovering(long key) {
        Node top = root;
        if (top != null && key >>> rootShift >>> BITS == rootPrefix) {
            return top;
        }
        if (top == null) {
            top = pools.leaves.acquire();
            rootShift = 0;
            rootPrefix = key >>> BITS;
        }
        while (key >>> rootShift >>> BITS != rootPrefix) {
            Node taller = pools.branches.acquire();
            adopt(taller, slot(rootPrefix), top);
            taller.occupied = top.occupied == 0 ? 0 : taller.present;
            top = taller;
            rootShift += BITS;
            rootPrefix >>>= BITS;
        }
        top.parent = null;
        root = top;
        return top;
    }

    private static void adopt(Node parent, int slot, Node child) {
        child.parent = parent;
        child.slot = slot;
        parent.nodes[slot] = child;
        parent.present |= 1L << slot;
    }

    private static int slot(long key) {
        return (int) key & (SLOTS - 1);
    }

    private static void markInParents(Node leaf) {
        for (Node node = leaf; node.parent != null; node = node.parent) {
            long before = node.parent.occupied;
            node.parent.occupied = before | (1L << node.slot);
            if (before != 0) {
                return;
            }
        }
    }
}
