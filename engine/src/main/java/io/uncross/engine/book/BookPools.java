package io.uncross.engine.book;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The pools that all markets draw on: of levels and tree nodes, and one for each kind of order. */
public final class BookPools {
    /** A market keeps no array that one block made longer than this. */
    static final int MAX_KEPT_ARRAY_LENGTH = 8192;

    private static final int LEVEL_BYTES = 64;
    private static final int NODE_BYTES = 328;
    private static final int ARRAY_SLOT_BYTES = 4;

    private final List<ObjectPool<?>> all = new ArrayList<>();

    final ObjectPool<PriceLevel> levels = add(PriceLevel::new, PriceLevel::dropLinks, LEVEL_BYTES);
    final ObjectPool<PriceTree.Node> leaves =
            add(() -> new PriceTree.Node(true), PriceTree.Node::dropLinks, NODE_BYTES);
    final ObjectPool<PriceTree.Node> branches =
            add(() -> new PriceTree.Node(false), PriceTree.Node::dropLinks, NODE_BYTES);

    final EmptyLeaves emptyLeaves = new EmptyLeaves();

    /** What the markets' arrays for the work of one block have grown by. */
    private long grownSlots;

    private boolean hasSurplus;

    public <T extends BookOrder> ObjectPool<T> newOrderPool(Supplier<T> factory, int bytesEach) {
        return add(factory, BookOrder::dropLinks, bytesEach);
    }

    /** A pool of objects that point at no other. */
    public <T> ObjectPool<T> newPool(Supplier<T> factory, int bytesEach) {
        return add(factory, item -> {}, bytesEach);
    }

    /** The heap that the objects in use and the grown arrays take. */
    public long heapBytes() {
        long bytes = grownSlots * ARRAY_SLOT_BYTES;
        for (int i = 0; i < all.size(); i++) {
            bytes += all.get(i).bytesInUse();
        }
        return bytes;
    }

    /** Gives back the memory that a wave of cancels has freed. Nothing may be reading a free object. */
    public void trim() {
        if (hasSurplus) {
            hasSurplus = false;
            all.forEach(ObjectPool::dropSurplus);
            all.forEach(ObjectPool::dropLinks);
        }
    }

    void onSurplus() {
        hasSurplus = true;
    }

    void onArrayResized(long addedSlots) {
        grownSlots += addedSlots;
    }

    private <T> ObjectPool<T> add(Supplier<T> factory, Consumer<T> dropLinks, int bytesEach) {
        ObjectPool<T> pool = new ObjectPool<>(this, factory, dropLinks, bytesEach);
        all.add(pool);
        return pool;
    }
}
