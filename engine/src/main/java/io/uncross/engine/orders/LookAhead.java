package io.uncross.engine.orders;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.FieldReader;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.OrderPrefetcher;
import io.uncross.protocol.sbe.CancelBinaryOptionsOrderDecoder;
import io.uncross.protocol.sbe.CancelDerivativeOrderDecoder;
import io.uncross.protocol.sbe.CancelSpotOrderDecoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsMarketOrderDecoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateDerivativeMarketOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotMarketOrderDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderFieldsDecoder;
import io.uncross.protocol.sbe.OrderRefFieldsDecoder;
import io.uncross.protocol.sbe.ReplaceOrderDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import org.agrona.DirectBuffer;

/** Picks out the coming commands that are about one order, for the {@link OrderPrefetcher}. It trusts none of their bytes. */
public final class LookAhead {
    private static final int INSIDE_REQUEST =
            Command.BODY + RequestDecoder.BLOCK_LENGTH + RequestDecoder.commandHeaderLength();
    private static final int NEW_PRICE = Command.BODY + ReplaceOrderDecoder.priceEncodingOffset();

    private final OrderPrefetcher prefetcher;
    private final FieldReader fields = new FieldReader();

    public LookAhead(MarketRegistry markets, OrderManager orders) {
        prefetcher = new OrderPrefetcher(markets, orders);
    }

    public boolean isWorthwhile() {
        return prefetcher.isWorthwhile();
    }

    public void expect(DirectBuffer buffer, int offset, int length) {
        if (length < Command.BODY) {
            return;
        }
        if (wrap(buffer, offset) != RequestDecoder.TEMPLATE_ID) {
            expect(length);
        } else if (length >= INSIDE_REQUEST + Command.BODY) {
            wrap(buffer, offset + INSIDE_REQUEST);
            expect(length - INSIDE_REQUEST);
        }
    }

    public void prefetch() {
        prefetcher.prefetch();
    }

    private int wrap(DirectBuffer buffer, int offset) {
        fields.wrap(buffer, offset);
        return templateId();
    }

    private int templateId() {
        return fields.getUnsignedShort(MessageHeaderDecoder.templateIdEncodingOffset());
    }

    private void expect(int length) {
        switch (templateId()) {
            case ReplaceOrderDecoder.TEMPLATE_ID -> {
                if (length >= Command.BODY + ReplaceOrderDecoder.BLOCK_LENGTH) {
                    prefetcher.expect().readReplaced(fields, OrderRouter.ORDER, NEW_PRICE);
                }
            }
            case CreateSpotLimitOrderDecoder.TEMPLATE_ID,
                    CreateSpotMarketOrderDecoder.TEMPLATE_ID,
                    CreateDerivativeLimitOrderDecoder.TEMPLATE_ID,
                    CreateDerivativeMarketOrderDecoder.TEMPLATE_ID,
                    CreateBinaryOptionsLimitOrderDecoder.TEMPLATE_ID,
                    CreateBinaryOptionsMarketOrderDecoder.TEMPLATE_ID -> {
                if (length >= OrderRouter.ORDER + OrderFieldsDecoder.ENCODED_LENGTH) {
                    prefetcher.expect().readNew(fields, OrderRouter.ORDER);
                }
            }
            case CancelSpotOrderDecoder.TEMPLATE_ID,
                    CancelDerivativeOrderDecoder.TEMPLATE_ID,
                    CancelBinaryOptionsOrderDecoder.TEMPLATE_ID -> {
                if (length >= OrderRouter.ORDER + OrderRefFieldsDecoder.ENCODED_LENGTH) {
                    prefetcher.expect().readCancelled(fields, OrderRouter.ORDER);
                }
            }
            default -> {}
        }
    }
}
