package io.uncross.engine.accounts;

import static io.uncross.protocol.sbe.ErrorCode.DUPLICATE_REFERENCE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** The references that each sender has used, so that a move of money which is sent again is not made again. */
public final class References implements SnapshotSection {
    private static final int MAX_BYTES = 64;

    /** The operator's are kept for ever. */
    private static final int KEPT_FOR_A_TRADER = 1000;

    private static final String FIELD = "reference";

    /** For each sender, the sequence of the command that used each reference, oldest first. */
    private final Map<Integer, Map<String, Long>> bySender = new TreeMap<>();

    private final Refusal refusal;
    private long count;

    public References(Refusal refusal) {
        this.refusal = refusal;
    }

    /** Refuses a reference that is too long, or that the sender has used. An empty one is none. */
    boolean checkUnused(int sender, String reference) {
        if (reference.isEmpty()) {
            return true;
        }
        long earlier = bySender.getOrDefault(sender, Map.of()).getOrDefault(reference, 0L);
        return refusal.checkLength(reference, MAX_BYTES, INVALID_COMMAND, FIELD)
                && refusal.check(
                        earlier == 0,
                        DUPLICATE_REFERENCE,
                        FIELD,
                        "must be new, but the sender used it in the command with the sequence",
                        earlier,
                        0);
    }

    void add(int sender, String reference, long sequence) {
        if (reference.isEmpty()) {
            return;
        }
        Map<String, Long> used = bySender.computeIfAbsent(sender, first -> new LinkedHashMap<>());
        used.put(reference, sequence);
        count++;
        if (sender != Templates.OPERATOR && used.size() > KEPT_FOR_A_TRADER) {
            used.remove(used.keySet().iterator().next());
            count--;
        }
    }

    /** The sequence of the last command that used one, or 0. */
    public long latestSequence() {
        return bySender.values().stream()
                .flatMap(used -> used.values().stream())
                .reduce(0L, Math::max);
    }

    public long heapBytes() {
        return count * HeapCost.REFERENCE;
    }

    @Override
    public String name() {
        return "references";
    }

    @Override
    public boolean isEmpty() {
        return bySender.isEmpty();
    }

    @Override
    public void write(StateWriter out) {
        out.putAll(
                bySender.entrySet(),
                sender -> out.putInt(sender.getKey())
                        .putAll(
                                sender.getValue().entrySet(),
                                used -> out.putText(used.getKey()).putLong(used.getValue())));
    }

    @Override
    public void read(StateReader in) {
        in.forEach(() -> {
            int sender = in.getInt();
            in.forEach(() -> add(sender, in.getText(), in.getLong()));
        });
    }
}
