package io.uncross.perf.peer;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.perf.flow.EncodedCommands;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CancelSpotOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotMarketOrderDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderFieldsDecoder;
import io.uncross.protocol.sbe.OrderRefFieldsDecoder;
import io.uncross.protocol.sbe.ReduceOrderDecoder;
import io.uncross.protocol.sbe.ReplaceOrderDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.Object2LongHashMap;

/**
 * Writes spot commands one for one as exchange-core's, less the block boundaries. There an order keeps its id when it
 * is moved, while here it gets a new one, so an engine runs along to tell which order is which.
 */
final class PeerFlowWriter {
    private static final long UNKNOWN = 0;

    private final EventLog events = new EventLog();
    private final Engine engine = new Engine(events);
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final CreateSpotLimitOrderDecoder limit = new CreateSpotLimitOrderDecoder();
    private final CreateSpotMarketOrderDecoder market = new CreateSpotMarketOrderDecoder();
    private final CancelSpotOrderDecoder cancel = new CancelSpotOrderDecoder();
    private final ReplaceOrderDecoder replace = new ReplaceOrderDecoder();
    private final ReduceOrderDecoder reduce = new ReduceOrderDecoder();
    private final OrderAcceptedDecoder accepted = new OrderAcceptedDecoder();
    private final Long2LongHashMap peerIdsByOrderId = new Long2LongHashMap(UNKNOWN);
    private final Object2LongHashMap<String> peerIdsByCid = new Object2LongHashMap<>(UNKNOWN);

    private final DataOutputStream out;
    private long lastPeerId;
    private long acceptedOrderId;

    private PeerFlowWriter(DataOutputStream out) {
        this.out = out;
    }

    static void write(int accounts, EncodedCommands setUp, EncodedCommands timed, Path file) throws IOException {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            out.writeInt(accounts);
            PeerFlowWriter writer = new PeerFlowWriter(out);
            for (EncodedCommands part : List.of(setUp, timed)) {
                for (int at = part.first(); part.has(at); at = part.next(at)) {
                    writer.translate(part.buffer(), at);
                }
                out.writeChar('.');
            }
        }
    }

    private void translate(DirectBuffer buffer, int offset) throws IOException {
        acceptedOrderId = UNKNOWN;
        engine.apply(buffer, offset);
        events.drain((audience, event, at, length) -> {
            if (Templates.templateId(event, at) == OrderAcceptedDecoder.TEMPLATE_ID) {
                acceptedOrderId =
                        accepted.wrapAndApplyHeader(event, at, header).order().orderId();
            }
        });
        switch (Templates.templateId(buffer, offset)) {
            case CreateSpotLimitOrderDecoder.TEMPLATE_ID ->
                place('L', limit.wrapAndApplyHeader(buffer, offset, header).order());
            case CreateSpotMarketOrderDecoder.TEMPLATE_ID ->
                place('I', market.wrapAndApplyHeader(buffer, offset, header).order());
            case CancelSpotOrderDecoder.TEMPLATE_ID -> {
                OrderRefFieldsDecoder order =
                        cancel.wrapAndApplyHeader(buffer, offset, header).order();
                record('C', removePeerId(order), order.subaccount(), false, 0, 0);
            }
            case ReduceOrderDecoder.TEMPLATE_ID -> {
                OrderRefFieldsDecoder order =
                        reduce.wrapAndApplyHeader(buffer, offset, header).order();
                record(
                        'R',
                        peerIdsByCid.getValue(order.cid()),
                        order.subaccount(),
                        false,
                        0,
                        reduce.quantity().mantissa());
            }
            case ReplaceOrderDecoder.TEMPLATE_ID -> move(replace.wrapAndApplyHeader(buffer, offset, header));
            default -> {}
        }
    }

    private void place(char kind, OrderFieldsDecoder order) throws IOException {
        long peerId = ++lastPeerId;
        long size = order.quantity().mantissa();
        peerIdsByOrderId.put(acceptedOrderId, peerId);
        peerIdsByCid.put(order.cid(), peerId);

        record(
                kind,
                peerId,
                order.subaccount(),
                order.side() == Side.BUY,
                order.price().mantissa(),
                size);
    }

    /** The flows replace an order only to change its price. */
    private void move(ReplaceOrderDecoder move) throws IOException {
        long peerId = removePeerId(move.order());
        peerIdsByOrderId.put(acceptedOrderId, peerId);
        record('M', peerId, move.order().subaccount(), false, move.price().mantissa(), 0);
    }

    private long removePeerId(OrderRefFieldsDecoder order) {
        return order.orderId() == UNKNOWN
                ? peerIdsByCid.getValue(order.cid())
                : peerIdsByOrderId.remove(order.orderId());
    }

    private void record(char kind, long peerId, SubaccountIdDecoder owner, boolean buy, long price, long size)
            throws IOException {
        out.writeChar(kind);
        out.writeLong(peerId);
        out.writeInt(owner.account());
        out.writeBoolean(buy);
        out.writeLong(price);
        out.writeLong(size);
    }
}
