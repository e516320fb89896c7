package io.uncross.engine.governance;

import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.ListSection;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.DecimalEncoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.ProposalStatus;
import io.uncross.protocol.sbe.ProposalTextRowEncoder;
import io.uncross.protocol.sbe.ProposalUpdateEncoder;
import io.uncross.protocol.sbe.SubmitProposalV1Decoder;
import io.uncross.protocol.schema.FieldType;
import io.uncross.protocol.schema.Fields;
import io.uncross.protocol.schema.MessageTranslator;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.agrona.concurrent.UnsafeBuffer;
import org.eclipse.collections.impl.map.mutable.primitive.IntIntHashMap;
import org.jspecify.annotations.Nullable;

/** The proposals that wait for the operator, each as the message that the operator would send. */
public final class PendingProposals {
    @SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes the message.
    record PendingProposal(
            long id, int proposer, byte[] message, @Nullable String marketHash) {}

    /** What a proposer says of a proposal. Either part may be empty. */
    record Text(String title, String description) {
        long heapBytes() {
            return (long) Character.BYTES * (title.length() + description.length());
        }
    }

    private final TreeMap<Long, PendingProposal> byId = new TreeMap<>();
    private final TreeMap<Long, Text> texts = new TreeMap<>();
    private final IntIntHashMap countByProposer = new IntIntHashMap();
    private final Map<String, Integer> countByMarket = new HashMap<>();
    private final EventEncoder events;
    private long lastId;
    private long heapBytes;

    public PendingProposals(EventEncoder events) {
        this.events = events;
    }

    /** The message that the operator would send, in the one form that the state keeps, however it was spelt. */
    static byte[] messageOf(SubmitProposalV1Decoder submit) {
        MessageTranslator translator = new MessageTranslator();
        int sent = submit.limit() + SubmitProposalV1Decoder.proposalHeaderLength();
        byte[] message = new byte
                [translator.translate(translator.requiredVersion(submit.buffer(), sent), submit.buffer(), sent)];
        translator.buffer().getBytes(0, message);
        UnsafeBuffer buffer = new UnsafeBuffer(message);
        buffer.putInt(MessageHeaderDecoder.ENCODED_LENGTH, Templates.OPERATOR, ByteOrder.LITTLE_ENDIAN);
        Fields.forEach(buffer, 0, (field, at) -> {
            if (field.type() == FieldType.DECIMAL) {
                Decimal.of(new DecimalDecoder().wrap(buffer, at)).putInto(new DecimalEncoder().wrap(buffer, at));
            }
        });
        return message;
    }

    public void report(IntPredicate visible) {
        byId.values().stream().filter(each -> visible.test(each.proposer)).forEach(this::report);
    }

    public SnapshotSection textsSection() {
        return new ListSection<>(
                "proposal_texts",
                () -> List.copyOf(texts.entrySet()),
                (each, out) -> out.putLong(each.getKey())
                        .putText(each.getValue().title)
                        .putText(each.getValue().description),
                in -> putText(in.getLong(), new Text(in.getText(), in.getText())));
    }

    @Nullable
    PendingProposal find(long id) {
        return byId.get(id);
    }

    int countOf(int proposer) {
        return countByProposer.get(proposer);
    }

    boolean reserves(String marketHash) {
        return countByMarket.containsKey(marketHash);
    }

    void add(int proposer, byte[] message, @Nullable String marketHash, Text text) {
        publish(put(new PendingProposal(++lastId, proposer, message, marketHash)), ProposalStatus.SUBMITTED);
        if (!text.title.isEmpty() || !text.description.isEmpty()) {
            putText(lastId, text);
        }
    }

    void remove(PendingProposal pending, ProposalStatus decision) {
        byId.remove(pending.id);
        Text text = texts.remove(pending.id);
        heapBytes -= HeapCost.PROPOSAL + pending.message.length + (text == null ? 0 : text.heapBytes());
        countByProposer.addToValue(pending.proposer, -1);
        countByMarket.computeIfPresent(pending.marketHash, (hash, count) -> count == 1 ? null : count - 1);
        publish(pending, decision);
    }

    public long heapBytes() {
        return heapBytes;
    }

    public void write(StateWriter out) {
        out.putLong(lastId)
                .putAll(
                        byId.values(),
                        each -> out.putLong(each.id)
                                .putInt(each.proposer)
                                .putBytes(each.message)
                                .putOptional(each.marketHash, out::putText));
    }

    public void read(StateReader in) {
        lastId = in.getLong();
        in.forEach(() -> put(
                new PendingProposal(in.getLong(), in.getInt(), in.getBytes(), in.getBoolean() ? in.getText() : null)));
    }

    private PendingProposal put(PendingProposal pending) {
        byId.put(pending.id, pending);
        heapBytes += HeapCost.PROPOSAL + pending.message.length;
        countByProposer.addToValue(pending.proposer, 1);
        if (pending.marketHash != null) {
            countByMarket.merge(pending.marketHash, 1, Integer::sum);
        }
        return pending;
    }

    private void putText(long id, Text text) {
        texts.put(id, text);
        heapBytes += text.heapBytes();
    }

    private void report(PendingProposal proposal) {
        publish(proposal, ProposalStatus.SUBMITTED);
        Text text = texts.get(proposal.id);
        if (text != null) {
            events.start(new ProposalTextRowEncoder(), proposal.proposer)
                    .proposalId(proposal.id)
                    .title(text.title)
                    .description(text.description);
        }
    }

    private void publish(PendingProposal proposal, ProposalStatus status) {
        events.start(new ProposalUpdateEncoder(), proposal.proposer)
                .proposalId(proposal.id)
                .proposer(proposal.proposer)
                .status(status);
    }
}
