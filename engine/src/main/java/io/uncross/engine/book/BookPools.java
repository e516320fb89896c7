package io.uncross.engine.book;

/** The pools that all markets' sides draw on. */
public final class BookPools {
    final ObjectPool<PriceLevel> levels = new ObjectPool<>(PriceLevel::new);
    final ObjectPool<PriceTree.Node> leaves = new ObjectPool<>(() -> new PriceTree.Node(true));
    final ObjectPool<PriceTree.Node> branches = new ObjectPool<>(() -> new PriceTree.Node(false));
}
