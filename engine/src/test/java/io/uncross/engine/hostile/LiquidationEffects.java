package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import io.uncross.engine.hostile.ExchangeState.BalanceKey;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PlaceFieldsDecoder;
import io.uncross.protocol.sbe.PositionDeleveragedDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedV1Decoder;
import io.uncross.protocol.sbe.PostingDecoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;

/** The events of one command that the checks of pools and of liquidations read. */
final class LiquidationEffects {
    enum Cause {
        SENT,
        AUTOMATIC,
        BANKRUPT,
        OTHER_SIDE
    }

    /**
     * A part of a position that was closed against its holder's will.
     *
     * @param drawn what the fund paid for it
     * @param funds what each fund then had, by number, if it had changed in this command
     * @param isFirstFill whether the subaccount had no earlier fill in this command
     */
    record Close(
            Cause cause,
            String subaccount,
            String market,
            BigDecimal price,
            BigDecimal quantity,
            BigDecimal fee,
            BigDecimal drawn,
            Map<Integer, BigDecimal> funds,
            boolean isFirstFill) {}

    final List<Close> closes = new ArrayList<>();

    /** What each balance of a subaccount should have gained, with its positions valued at the marks from before the command. */
    final Map<BalanceKey, BigDecimal> gains = new HashMap<>();

    /** How far off that can be. */
    final Map<BalanceKey, BigDecimal> rounding = new HashMap<>();

    /** The same for the balance of each market, by ticker. */
    final Map<String, BigDecimal> marketRounding = new HashMap<>();

    final Map<String, Integer> fillsBySubaccount = new HashMap<>();
    private final Map<Integer, BigDecimal> funds = new HashMap<>();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final ExchangeState names;
    private final List<String> labels;
    private BigDecimal drawn = ZERO;

    LiquidationEffects(ExchangeState names, List<String> labels) {
        this.names = names;
        this.labels = labels;
    }

    /** What the fund of a market paid for the engine's own liquidations and for deleveragings. */
    BigDecimal drawnByEngine(String market) {
        return closes.stream()
                .filter(close -> close.cause() != Cause.SENT && close.market().equals(market))
                .map(Close::drawn)
                .reduce(ZERO, BigDecimal::add);
    }

    void onEvent(DirectBuffer buffer, int offset) {
        switch (Templates.templateId(buffer, offset)) {
            case FillDecoder.TEMPLATE_ID -> add(new FillDecoder().wrapAndApplyHeader(buffer, offset, header));
            case PostingDecoder.TEMPLATE_ID -> add(new PostingDecoder().wrapAndApplyHeader(buffer, offset, header));
            case InsuranceFundUpdateDecoder.TEMPLATE_ID -> {
                var fund = new InsuranceFundUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
                funds.put(fund.fund(), Numbers.of(fund.balance()));
            }
            case PositionLiquidatedDecoder.TEMPLATE_ID -> {
                var closed = new PositionLiquidatedV1Decoder().wrapAndApplyHeader(buffer, offset, header);
                add(
                        closed.liquidator() == Templates.OPERATOR ? Cause.AUTOMATIC : Cause.SENT,
                        names.name(closed.subaccount()),
                        closed.market(),
                        Numbers.of(closed.price()),
                        Numbers.of(closed.quantity()),
                        closed.fee() == null ? ZERO : Numbers.orZero(closed.fee()));
            }
            case PositionDeleveragedDecoder.TEMPLATE_ID -> {
                var closed = new PositionDeleveragedDecoder().wrapAndApplyHeader(buffer, offset, header);
                add(
                        closed.bankrupt() == Bool.TRUE ? Cause.BANKRUPT : Cause.OTHER_SIDE,
                        names.name(closed.subaccount()),
                        closed.market(),
                        Numbers.of(closed.price()),
                        Numbers.of(closed.quantity()),
                        ZERO);
            }
            default -> {}
        }
    }

    private void add(
            Cause cause, String subaccount, int market, BigDecimal price, BigDecimal quantity, BigDecimal fee) {
        closes.add(new Close(
                cause,
                subaccount,
                names.ticker(market),
                price,
                quantity,
                fee,
                drawn,
                Map.copyOf(funds),
                fillsBySubaccount.get(subaccount) == 1));
        drawn = ZERO;
        labels.add((names.cross.isCross(subaccount) ? "cross" : "isolated") + " closes as " + cause);
    }

    private void add(FillDecoder fill) {
        Market market = names.markets.get(names.ticker(fill.market()));
        String subaccount = names.name(fill.subaccount());
        BalanceKey quote = new BalanceKey(Place.SUBACCOUNT, subaccount, market.quote());
        BigDecimal quantity = Numbers.of(fill.quantity());
        BigDecimal bought = fill.side() == Side.BUY ? quantity : quantity.negate();
        BigDecimal price = Numbers.of(fill.price());
        fillsBySubaccount.merge(subaccount, 1, Integer::sum);
        gain(
                new BalanceKey(Place.SUBACCOUNT, names.accountName(fill.feeRecipient()) + "/0", market.quote()),
                Numbers.of(fill.recipientFee()));
        if (market.isSpot()) {
            gain(quote, Numbers.of(fill.quoteChange()));
            gain(new BalanceKey(Place.SUBACCOUNT, subaccount, market.base()), bought);
            return;
        }
        gain(
                quote,
                bought.multiply(names.marks.getOrDefault(market.ticker(), ZERO).subtract(price))
                        .subtract(Numbers.of(fill.fee())));
        BigDecimal off = price.ulp().multiply(quantity).add(Numbers.times(names.unit(market.quote()), 2));
        rounding.merge(quote, off, BigDecimal::add);
        marketRounding.merge(market.ticker(), off, BigDecimal::add);
    }

    /** Money that goes between a balance and its own position is no gain. */
    private void add(PostingDecoder posting) {
        BigDecimal amount = Numbers.of(posting.amount());
        PlaceFieldsDecoder at = posting.at();
        if (posting.reason() == PostingReason.INSURANCE_DRAW && amount.signum() > 0) {
            drawn = drawn.add(amount);
        }
        boolean isOwn = EnumSet.of(PostingReason.MARGIN, PostingReason.COLLECTION, PostingReason.LOST_FUNDS)
                .contains(posting.reason());
        if (at.place() == Place.SUBACCOUNT && !isOwn && names.accountName(at.owner()) != null) {
            gain(names.key(at.place(), at.owner(), at.number(), posting.denom()), amount);
        }
    }

    private void gain(BalanceKey balance, BigDecimal amount) {
        gains.merge(balance, amount, BigDecimal::add);
    }
}
