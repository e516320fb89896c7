package io.uncross.replay;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ExplanationDecoder;
import io.uncross.protocol.sbe.ItemResultDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;

/** Collects what the engine refused of a command, which is all of it or some of its items. */
public final class RefusalReader implements EventContext.Observer {
    /**
     * One refusal.
     *
     * @param list the name of the item's list, or empty if the whole command was refused
     * @param why the field and the rule that it broke, in words
     */
    public record RefusedPart(String list, int index, String error, String why) {
        public boolean covers(String otherList, int otherIndex) {
            return list.isEmpty() || (list.equals(otherList) && index == otherIndex);
        }
    }

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final ItemResultDecoder item = new ItemResultDecoder();
    private final List<RefusedPart> refusals = new ArrayList<>();
    private String why = "";

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case ExplanationDecoder.TEMPLATE_ID ->
                why = describe(new ExplanationDecoder().wrapAndApplyHeader(buffer, offset, header));
            case RefusedDecoder.TEMPLATE_ID ->
                add(
                        "",
                        0,
                        new RefusedDecoder()
                                .wrapAndApplyHeader(buffer, offset, header)
                                .error());
            case ItemResultDecoder.TEMPLATE_ID -> {
                if (item.wrapAndApplyHeader(buffer, offset, header).error() != ErrorCode.NONE) {
                    add(TextForms.word(item.list()), item.index(), item.error());
                }
            }
            default -> {}
        }
    }

    /** Returns the refusals since the last call. */
    public List<RefusedPart> take() {
        List<RefusedPart> taken = List.copyOf(refusals);
        refusals.clear();
        return taken;
    }

    private void add(String list, int index, ErrorCode error) {
        String word = TextForms.word(error);
        refusals.add(new RefusedPart(list, index, word, why.isEmpty() ? word.replace('_', ' ') : why));
        why = "";
    }

    private static String describe(ExplanationDecoder explanation) {
        String bound =
                Decimals.isPresent(explanation.bound()) ? TextForms.plain(TextForms.orZero(explanation.bound())) : "";
        return String.join(" ", explanation.field(), explanation.rule(), bound).strip();
    }
}
