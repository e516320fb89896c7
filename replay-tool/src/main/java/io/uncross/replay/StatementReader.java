package io.uncross.replay;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;

/** Reads the lines of all accounts' statements: each change to a wallet, a stake or a subaccount, and the balance after it. */
public final class StatementReader implements EventContext.Observer {
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Map<BalanceKey, BigDecimal> balances = new LinkedHashMap<>();
    private final EventContext context;
    private final BiConsumer<Movement, BigDecimal> listener;
    private final MovementReader movements;
    private final FundingPayments funding;

    public StatementReader(EventContext context, BiConsumer<Movement, BigDecimal> listener) {
        this.context = context;
        this.listener = listener;
        movements = new MovementReader(context, this::onMovement);
        funding = new FundingPayments(context, this::onMovement);
    }

    @Override
    public void onStateRow(int template, DirectBuffer buffer, int offset) {
        funding.onStateRow(template, buffer, offset);
        if (template == BalanceUpdateDecoder.TEMPLATE_ID) {
            var balance = new BalanceUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
            BalanceKey key = BalanceKey.at(balance.at(), context.names().denomName(balance.denom()));
            if (key.isOfAccount()) {
                balances.put(key, Decimals.toBigDecimal(balance.total()));
            }
        }
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        movements.onEvent(template, buffer, offset);
        funding.onEvent(template, buffer, offset);
    }

    /** As of the latest line. */
    public Map<BalanceKey, BigDecimal> balances() {
        return Collections.unmodifiableMap(balances);
    }

    private void onMovement(Movement movement) {
        if (movement.key().isOfAccount()) {
            listener.accept(movement, balances.merge(movement.key(), movement.amount(), BigDecimal::add));
        }
    }
}
