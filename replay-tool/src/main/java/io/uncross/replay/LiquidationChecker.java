package io.uncross.replay;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MarketUpdateV1Decoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OptionalDecimalDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PlaceFieldsDecoder;
import io.uncross.protocol.sbe.PositionDeleveragedDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedV1Decoder;
import io.uncross.protocol.sbe.PostingDecoder;
import io.uncross.protocol.sbe.PostingReason;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Checks what the engine did to positions by itself: that a liquidation took no more than its market's fee, that a fund paid
 * no subaccount but a cross one, and that a deleveraging closed as much on each side, at one price.
 */
final class LiquidationChecker implements EventContext.Observer {
    private static final BigDecimal DEFAULT_FEE_RATE = new BigDecimal("0.01");

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final PostingDecoder posting = new PostingDecoder();
    private final EventContext context;
    private final MarginModes modes;
    private final Map<Integer, BigDecimal> feeRates = new HashMap<>();
    private final List<String> breaches = new ArrayList<>();

    /** What has been posted as a liquidation's fee since the last liquidation was reported. */
    private BigDecimal postedFee = BigDecimal.ZERO;

    /** Of the latest deleveraging: its price, and the part of the bankrupt position that the other side has yet to take. */
    private BigDecimal deleveragingPrice = BigDecimal.ZERO;

    private BigDecimal unmatched = BigDecimal.ZERO;

    LiquidationChecker(EventContext context, MarginModes modes) {
        this.modes = modes;
        this.context = context;
    }

    /** Returns the breaches of the command whose events it has just had. */
    List<String> checkCommand() {
        endDeleveraging();
        expect(postedFee.signum() == 0, "a liquidation fee was taken with no liquidation");
        List<String> found = List.copyOf(breaches);
        breaches.clear();
        return found;
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {

        switch (template) {
            case MarketUpdateDecoder.TEMPLATE_ID -> {
                var market = new MarketUpdateV1Decoder().wrapAndApplyHeader(buffer, offset, header);
                feeRates.put(market.id(), orElse(market.liquidationFeeRate(), DEFAULT_FEE_RATE));
            }
            case PostingDecoder.TEMPLATE_ID -> onPosting(posting.wrapAndApplyHeader(buffer, offset, header));
            case PositionLiquidatedDecoder.TEMPLATE_ID ->
                onLiquidated(new PositionLiquidatedV1Decoder().wrapAndApplyHeader(buffer, offset, header));
            case PositionDeleveragedDecoder.TEMPLATE_ID ->
                onDeleveraged(new PositionDeleveragedDecoder().wrapAndApplyHeader(buffer, offset, header));
            default -> {}
        }
    }

    private void onPosting(PostingDecoder posted) {
        PlaceFieldsDecoder at = posted.at();
        if (at.place() != Place.SUBACCOUNT) {
            return;
        }
        if (posted.reason() == PostingReason.LIQUIDATION_FEE) {
            postedFee = postedFee.subtract(Decimals.toBigDecimal(posted.amount()));
        } else if (posted.reason() == PostingReason.INSURANCE_DRAW) {
            expect(
                    modes.mayOwe(BalanceKey.at(at, context.names().denomName(posted.denom()))),
                    "an insurance fund pays the isolated subaccount "
                            + context.names().subaccountName(at.owner(), at.number()));
        }
    }

    /** The price is a rounded mean, and the fee is rounded up, so each has one more of its last place. */
    private void onLiquidated(PositionLiquidatedV1Decoder liquidated) {
        BigDecimal price = Decimals.toBigDecimal(liquidated.price());
        BigDecimal fee = orElse(liquidated.fee(), BigDecimal.ZERO);
        BigDecimal most = price.add(price.ulp())
                .multiply(Decimals.toBigDecimal(liquidated.quantity()))
                .multiply(feeRates.getOrDefault(liquidated.market(), DEFAULT_FEE_RATE))
                .add(fee.ulp());
        String what = "a liquidation in " + context.names().ticker(liquidated.market()) + " takes a fee of "
                + TextForms.plain(postedFee);
        expect(postedFee.compareTo(fee) == 0, what + ", but reports " + TextForms.plain(fee));
        expect(fee.compareTo(most) <= 0, what + ", which is above the market's rate");
        postedFee = BigDecimal.ZERO;
    }

    private void onDeleveraged(PositionDeleveragedDecoder closed) {
        BigDecimal price = Decimals.toBigDecimal(closed.price());
        BigDecimal quantity = Decimals.toBigDecimal(closed.quantity());
        if (closed.bankrupt() == Bool.TRUE) {
            endDeleveraging();
            deleveragingPrice = price;
            unmatched = quantity;
        } else {
            expect(price.compareTo(deleveragingPrice) == 0, "a deleveraging closes its two sides at different prices");
            unmatched = unmatched.subtract(quantity);
        }
    }

    private void endDeleveraging() {
        expect(unmatched.signum() == 0, "a deleveraging closes more of one side than of the other");
    }

    private void expect(boolean holds, String breach) {
        if (!holds) {
            breaches.add(breach);
        }
    }

    private static BigDecimal orElse(@Nullable OptionalDecimalDecoder number, BigDecimal otherwise) {
        return number != null && Decimals.isPresent(number)
                ? BigDecimal.valueOf(number.mantissa(), -number.exponent())
                : otherwise;
    }
}
