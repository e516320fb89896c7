package io.uncross.replay;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;

/** The operator's questions to a replayed exchange. */
final class OperatorQueries {
    static final TextCommand STATE = TextCommand.parse("{\"op\":\"state\"}");
    static final TextCommand NAMES = TextCommand.parse("{\"op\":\"list_names\"}");

    private OperatorQueries() {}

    /** Returns when all rows have been delivered. */
    static void ask(Replica replica, TextCommand query) {
        CommandEncoder encoder = new CommandEncoder(new Directory());
        encoder.encode(query);
        replica.apply(encoder.buffer(), 0);
        replica.flush();
    }

    /** Every balance in the answer to {@code state}. Afterwards the replica delivers to the context again. */
    static Map<BalanceKey, BigDecimal> balances(Replica replica, EventContext context) {
        MessageHeaderDecoder header = new MessageHeaderDecoder();
        Map<BalanceKey, BigDecimal> balances = new LinkedHashMap<>();
        replica.deliverTo((audience, buffer, offset, length) -> {
            int template = Templates.templateId(buffer, offset);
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
        ask(replica, STATE);
        replica.deliverTo(context);
        return balances;
    }
}
