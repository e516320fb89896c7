package io.uncross.engine.command;

import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.AcceptedEncoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ExplanationEncoder;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.ItemResultEncoder;
import io.uncross.protocol.sbe.RefusedEncoder;
import java.nio.ByteOrder;

/** Ends each command, and each item of a batch, with its answer. */
public final class AnswerEvents {
    private final EventEncoder events;
    private final Refusal refusal;
    private final RefusedEncoder refused = new RefusedEncoder();
    private final ItemResultEncoder itemResult = new ItemResultEncoder();
    private final ExplanationEncoder explanation = new ExplanationEncoder();

    public AnswerEvents(EventEncoder events, Refusal refusal) {
        this.events = events;
        this.refusal = refusal;
    }

    public void accepted() {
        events.open(AcceptedEncoder.TEMPLATE_ID, AcceptedEncoder.BLOCK_LENGTH, EventSink.REQUESTER);
    }

    public void refused() {
        explain();
        events.start(refused, EventSink.REQUESTER).error(refusal.error);
    }

    public void itemDone(ItemList list, int index, long orderId) {
        itemResult(list, index, ErrorCode.NONE, orderId);
    }

    public void itemFailed(ItemList list, int index) {
        refusal.list = list;
        refusal.index = index;
        explain();
        itemResult(list, index, refusal.error, 0);
    }

    private void itemResult(ItemList list, int index, ErrorCode error, long orderId) {
        events.start(itemResult, EventSink.REQUESTER)
                .list(list)
                .index(index)
                .error(error)
                .orderId(orderId);
    }

    private void explain() {
        int texts = 2 * Short.BYTES + refusal.field.length() + refusal.rule.length();
        events.start(explanation, EventSink.REQUESTER, texts).list(refusal.list).index(refusal.index);
        Decimals.put(explanation.bound(), refusal.bound, refusal.boundPlaces);
        putAscii(refusal.rule, putAscii(refusal.field, explanation.limit()));
    }

    /** The generated encoder would allocate the text's bytes, and refusals are common. */
    private int putAscii(String text, int offset) {
        explanation.buffer().putShort(offset, (short) text.length(), ByteOrder.LITTLE_ENDIAN);
        return offset + Short.BYTES + explanation.buffer().putStringWithoutLengthAscii(offset + Short.BYTES, text);
    }
}
