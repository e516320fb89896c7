package io.uncross.replay;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.DenomRegisteredDecoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PositionUpdateDecoder;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;

/**
 * Works out what each position pays or receives at a funding step. No event says so, since the engine only notes the
 * step, and applies it to a position's margin when it next needs that. So a payment is two movements that cancel out:
 * the funding, and the margin that it comes from or goes to.
 */
final class FundingPayments implements EventContext.Observer {
    private static final Comparator<BalanceKey> BY_SUBACCOUNT =
            Comparator.comparingInt(BalanceKey::owner).thenComparingLong(BalanceKey::number);

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final PositionUpdateDecoder position = new PositionUpdateDecoder();
    private final FundingUpdateDecoder funding = new FundingUpdateDecoder();
    private final Map<String, Integer> decimals = new HashMap<>();
    private final Map<Integer, BigDecimal> cumulative = new HashMap<>();

    /** The quantities by market, with a short below 0. */
    private final Map<Integer, Map<BalanceKey, BigDecimal>> positions = new HashMap<>();

    private final EventContext context;
    private final Consumer<Movement> listener;

    FundingPayments(EventContext context, Consumer<Movement> listener) {
        this.context = context;
        this.listener = listener;
    }

    @Override
    public void onStateRow(int template, DirectBuffer buffer, int offset) {
        onEvent(template, buffer, offset);
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case DenomRegisteredDecoder.TEMPLATE_ID -> {
                var denom = new DenomRegisteredDecoder().wrapAndApplyHeader(buffer, offset, header);
                decimals.put(denom.denom(), (int) denom.decimals());
            }
            case PositionUpdateDecoder.TEMPLATE_ID -> onPosition(position.wrapAndApplyHeader(buffer, offset, header));
            case FundingUpdateDecoder.TEMPLATE_ID -> onFunding(funding.wrapAndApplyHeader(buffer, offset, header));
            default -> {}
        }
    }

    private void onPosition(PositionUpdateDecoder update) {
        BalanceKey holder = new BalanceKey(
                Place.SUBACCOUNT,
                update.subaccount().account(),
                update.subaccount().number(),
                context.denomsOf(update.market()).quote());
        BigDecimal quantity = toBigDecimal(update.quantity());
        if (quantity.signum() == 0) {
            positionsIn(update.market()).remove(holder);
        } else {
            positionsIn(update.market()).put(holder, update.side() == Side.BUY ? quantity : quantity.negate());
        }
    }

    private void onFunding(FundingUpdateDecoder update) {
        BigDecimal now = toBigDecimal(update.cumulativeFunding());
        BigDecimal before = Objects.requireNonNullElse(cumulative.put(update.market(), now), BigDecimal.ZERO);
        if (Decimals.isPresent(update.rate())) {
            String ticker = context.names().ticker(update.market());
            positionsIn(update.market())
                    .forEach((holder, quantity) ->
                            pay(holder, ticker, before.subtract(now).multiply(quantity)));
        }
    }

    /** The credit comes first, so that the running balance never dips. */
    private void pay(BalanceKey holder, String ticker, BigDecimal exact) {
        BigDecimal received = exact.setScale(Objects.requireNonNull(decimals.get(holder.denom())), RoundingMode.FLOOR);
        if (received.signum() != 0) {
            Movement payment = new Movement(holder, received, "funding", ticker, "", "market", "");
            Movement margin = new Movement(holder, received.negate(), "margin", ticker, "", "market", "");
            listener.accept(received.signum() > 0 ? payment : margin);
            listener.accept(received.signum() > 0 ? margin : payment);
        }
    }

    private Map<BalanceKey, BigDecimal> positionsIn(int market) {
        return positions.computeIfAbsent(market, id -> new TreeMap<>(BY_SUBACCOUNT));
    }
}
