package io.uncross.engine.exchange;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.Map;
import java.util.TreeMap;

/**
 * What version 1 of the rules had let go wrong with each denom by the time that the rules were raised. The invariants
 * allow for this much, and no more.
 */
final class InheritedHarm implements SnapshotSection {
    /**
     * @param imbalance by how much all places exceed what was funded less what was paid out
     * @param debt the sum of what is overdrawn
     */
    record Harm(long imbalance, long debt) {
        static final Harm NONE = new Harm(0, 0);
    }

    private final Map<Integer, Harm> byDenom = new TreeMap<>();

    Harm of(Denom denom) {
        return byDenom.getOrDefault(denom.id, Harm.NONE);
    }

    void set(Denom denom, Harm harm) {
        if (!harm.equals(Harm.NONE)) {
            byDenom.put(denom.id, harm);
        }
    }

    @Override
    public String name() {
        return "inherited_harm";
    }

    @Override
    public boolean isEmpty() {
        return byDenom.isEmpty();
    }

    @Override
    public void write(StateWriter out) {
        out.putAll(
                byDenom.entrySet(),
                each -> out.putInt(each.getKey())
                        .putLong(each.getValue().imbalance)
                        .putLong(each.getValue().debt));
    }

    @Override
    public void read(StateReader in) {
        in.forEach(() -> byDenom.put(in.getInt(), new Harm(in.getLong(), in.getLong())));
    }
}
