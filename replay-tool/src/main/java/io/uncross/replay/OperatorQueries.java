package io.uncross.replay;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.ShowBookEncoder;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import org.agrona.concurrent.UnsafeBuffer;

/** The operator's questions to a replayed exchange. */
public final class OperatorQueries {
    static final TextCommand STATE = TextCommand.parse("{\"op\":\"state\"}");
    static final TextCommand KEYS = TextCommand.parse("{\"op\":\"list_keys\"}");
    static final TextCommand NAMES = TextCommand.parse("{\"op\":\"list_names\"}");

    private OperatorQueries() {}

    /** Returns when all rows have been delivered. */
    static void ask(Replica replica, TextCommand query) {
        CommandEncoder encoder = new CommandEncoder(new Directory());
        encoder.encode(query);
        replica.apply(encoder.buffer(), 0);
        replica.flush();
    }

    /** Shows the rows of the answer to {@code state}. Afterwards the replica delivers to the context again. */
    public static void state(Replica replica, EventContext context, EventContext.Observer rows) {
        deliverTo(rows, replica);
        ask(replica, STATE);
        replica.deliverTo(context);
    }

    /** The same for the levels of a book, best first. */
    public static void book(Replica replica, EventContext context, int market, EventContext.Observer rows) {
        UnsafeBuffer query =
                new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + ShowBookEncoder.BLOCK_LENGTH]);
        new ShowBookEncoder()
                .wrapAndApplyHeader(query, 0, new MessageHeaderEncoder())
                .sender(Templates.OPERATOR)
                .market(market);
        deliverTo(rows, replica);
        replica.apply(query, 0);
        replica.flush();
        replica.deliverTo(context);
    }

    private static void deliverTo(EventContext.Observer rows, Replica replica) {
        replica.deliverTo((audience, buffer, offset, length) ->
                rows.onEvent(Templates.templateId(buffer, offset), buffer, offset));
    }

    /** Every balance in the answer to {@code state}. Afterwards the replica delivers to the context again. */
    public static Map<BalanceKey, BigDecimal> balances(Replica replica, EventContext context) {
        MessageHeaderDecoder header = new MessageHeaderDecoder();
        Map<BalanceKey, BigDecimal> balances = new LinkedHashMap<>();
        state(replica, context, (template, buffer, offset) -> {
            if (template == InsuranceFundUpdateDecoder.TEMPLATE_ID) {
                var fund = new InsuranceFundUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
                String denom = context.names().denomName(fund.denom());
                balances.put(new BalanceKey(Place.INSURANCE_FUND, fund.fund(), 0, denom), toBigDecimal(fund.balance()));
            } else if (template == BalanceUpdateDecoder.TEMPLATE_ID) {
                var balance = new BalanceUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
                BalanceKey key = BalanceKey.at(balance.at(), context.names().denomName(balance.denom()));
                if (key.place() != Place.INSURANCE_FUND) {
                    balances.merge(key, toBigDecimal(balance.total()), BigDecimal::add);
                }
            }
        });
        return balances;
    }
}
