package io.uncross.engine.book;

/** The pools that all markets' ladders draw on. */
public final class Spares {
    final Pool<Level> levels = new Pool<>(Level::new);
    final Pool<PriceTree.Node> leaves = new Pool<>(() -> new PriceTree.Node(true));
    final Pool<PriceTree.Node> branches = new Pool<>(() -> new PriceTree.Node(false));
}
