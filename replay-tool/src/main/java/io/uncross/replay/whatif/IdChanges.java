package io.uncross.replay.whatif;

import io.uncross.protocol.sbe.BlockEndedDecoder;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.ItemResultDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderTriggeredDecoder;
import io.uncross.protocol.sbe.ProposalStatus;
import io.uncross.protocol.sbe.ProposalUpdateDecoder;
import io.uncross.replay.EventContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;

/** Notes which orders and proposals a command has made, renumbered and ended in one flow. */
final class IdChanges implements EventContext.Observer {
    /** A replacement or a trigger has given an order a new id. */
    record Renumbering(long from, long to) {}

    /** The key of an order that no item of a list has placed. */
    private static final int WHOLE_COMMAND = -1;

    /** By the item that placed them. */
    final Map<Integer, Long> placed = new HashMap<>();

    final List<Renumbering> renumbered = new ArrayList<>();
    final List<Long> ended = new ArrayList<>();
    long submittedProposal;
    long decidedProposal;

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final OrderAcceptedDecoder accepted = new OrderAcceptedDecoder();
    private final OrderCancelledDecoder cancelled = new OrderCancelledDecoder();
    private final FillDecoder fill = new FillDecoder();
    private final ItemResultDecoder item = new ItemResultDecoder();

    void clear() {
        placed.clear();
        renumbered.clear();
        ended.clear();
        submittedProposal = 0;
        decidedProposal = 0;
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case OrderAcceptedDecoder.TEMPLATE_ID -> {
                long id = accepted.wrapAndApplyHeader(buffer, offset, header)
                        .order()
                        .orderId();
                if (accepted.replacedId() == 0) {
                    placed.put(WHOLE_COMMAND, id);
                } else {
                    renumbered.add(new Renumbering(accepted.replacedId(), id));
                }
            }
            case ItemResultDecoder.TEMPLATE_ID -> {
                item.wrapAndApplyHeader(buffer, offset, header);
                Long id = placed.remove(WHOLE_COMMAND);
                if (id != null) {
                    placed.put((item.listRaw() << Short.SIZE) | item.index(), id);
                }
            }
            case OrderTriggeredDecoder.TEMPLATE_ID -> {
                var triggered = new OrderTriggeredDecoder().wrapAndApplyHeader(buffer, offset, header);
                if (triggered.newOrderId() == 0) {
                    ended.add(triggered.orderId());
                } else {
                    renumbered.add(new Renumbering(triggered.orderId(), triggered.newOrderId()));
                }
            }
            case OrderCancelledDecoder.TEMPLATE_ID ->
                ended.add(cancelled.wrapAndApplyHeader(buffer, offset, header).orderId());
            case FillDecoder.TEMPLATE_ID -> {
                if (fill.wrapAndApplyHeader(buffer, offset, header).unfilled().mantissa() == 0) {
                    ended.add(fill.orderId());
                }
            }
            case BlockEndedDecoder.TEMPLATE_ID ->
                placed.clear(); // No trader placed the orders that a block's end made.
            case ProposalUpdateDecoder.TEMPLATE_ID -> {
                var proposal = new ProposalUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
                if (proposal.status() == ProposalStatus.SUBMITTED) {
                    submittedProposal = proposal.proposalId();
                } else {
                    decidedProposal = proposal.proposalId();
                }
            }
            default -> {}
        }
    }
}
