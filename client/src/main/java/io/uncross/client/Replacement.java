package io.uncross.client;

import static io.uncross.client.TypedRequestEncoder.isNumber;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.ReplaceOrderEncoder;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A {@code replace_order}. It starts with the fields of a cancel. What is null stays as the old order has it. */
record Replacement(
        TypedRequest.CancelOrder old,
        BigDecimal price,
        @Nullable BigDecimal quantity,
        @Nullable BigDecimal margin) implements TypedRequest {
    @Override
    public int templateId(Directory directory) {
        return ReplaceOrderEncoder.TEMPLATE_ID;
    }

    @Override
    public boolean fits(Directory directory) {
        return old.fits(directory)
                && isNumber(price)
                && (quantity == null || isNumber(quantity))
                && (margin == null || isNumber(margin));
    }

    @Override
    public void encode(TypedRequestEncoder out) {
        old.encode(out);
        ReplaceOrderEncoder replace = out.body(new ReplaceOrderEncoder());
        out.put(replace.price(), price);
        out.put(replace.quantity(), quantity);
        out.put(replace.margin(), margin);
    }

    @Override
    public void describe(RequestText text) {
        old.describe(text);
        text.number("price", price).number("quantity", quantity).number("margin", margin);
    }
}
