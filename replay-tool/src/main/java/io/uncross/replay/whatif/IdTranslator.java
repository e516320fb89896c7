package io.uncross.replay.whatif;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderRowDecoder;
import io.uncross.protocol.sbe.ProposalUpdateDecoder;
import io.uncross.protocol.schema.Field;
import io.uncross.replay.CommandPart;
import io.uncross.replay.EventContext;
import java.util.function.BiFunction;
import java.util.function.ToIntBiFunction;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/**
 * Rewrites the ids in a command of the journal, so that it means the same things in the changed flow. Ids count up, so
 * one order more or less would otherwise turn every later cancel against another order.
 */
final class IdTranslator implements EventContext.Observer {
    private final ExpandableArrayBuffer copy = new ExpandableArrayBuffer();
    private final IdPairs orders = new IdPairs();
    private final IdPairs proposals = new IdPairs();
    private final Directory actual;
    private final Directory changed;

    IdTranslator(Directory actual, Directory changed) {
        this.actual = actual;
        this.changed = changed;
    }

    /** What was live when the flows parted has the same id in both. */
    @Override
    public void onStateRow(int template, DirectBuffer buffer, int offset) {
        if (template == OrderRowDecoder.TEMPLATE_ID) {
            long id = new OrderRowDecoder()
                    .wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder())
                    .order()
                    .orderId();
            orders.pair(id, id);
        } else if (template == ProposalUpdateDecoder.TEMPLATE_ID) {
            long id = new ProposalUpdateDecoder()
                    .wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder())
                    .proposalId();
            proposals.pair(id, id);
        }
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {}

    /** Must come before either flow applies the command. The result starts at 0, and is valid until the next call. */
    DirectBuffer translate(DirectBuffer buffer, int offset, int length) {
        copy.putBytes(0, buffer, offset, length);
        CommandPart.forEach(copy, 0, part -> {
            for (Field field : part.layout().fields()) {
                if (part.has(field)) {
                    translate(field, part.offset());
                }
            }
        });
        return copy;
    }

    /** Learns from what one command did in each flow. */
    void update(IdChanges inActual, IdChanges inChanged) {
        inActual.renumbered.forEach(order -> orders.renumberActual(order.from(), order.to()));
        inChanged.renumbered.forEach(order -> orders.renumberChanged(order.from(), order.to()));
        inActual.placed.forEach((item, id) -> {
            Long changedId = inChanged.placed.get(item);
            if (changedId != null) {
                orders.pair(id, changedId);
            }
        });
        inChanged.ended.forEach(orders::removeChanged);
        if (inActual.submittedProposal != 0 && inChanged.submittedProposal != 0) {
            proposals.pair(inActual.submittedProposal, inChanged.submittedProposal);
        }
        proposals.removeChanged(inChanged.decidedProposal);
    }

    private void translate(Field field, int block) {
        int at = block + field.offset();
        switch (field.type()) {
            case ACCOUNT, SUBACCOUNT -> translateName(at, Directory::accountName, Directory::accountId);
            case DENOM -> translateName(at, Directory::denomName, Directory::denomId);
            case MARKET -> translateName(at, Directory::ticker, Directory::marketId);
            case ORDER -> field.putLong(copy, block, orders.toChanged(field.getLong(copy, block)));
            default -> {
                if (field.name().equals("proposal_id")) {
                    field.putLong(copy, block, proposals.toChanged(field.getLong(copy, block)));
                }
            }
        }
    }

    /** An id that has the same name in both flows stays, since a ticker may have been used twice. */
    private void translateName(
            int at, BiFunction<Directory, Integer, String> nameOf, ToIntBiFunction<Directory, String> idOf) {
        int id = copy.getInt(at, LITTLE_ENDIAN);
        if (id >= 0) {
            String name = nameOf.apply(actual, id);
            if (!name.equals(nameOf.apply(changed, id))) {
                copy.putInt(at, idOf.applyAsInt(changed, name), LITTLE_ENDIAN);
            }
        }
    }
}
