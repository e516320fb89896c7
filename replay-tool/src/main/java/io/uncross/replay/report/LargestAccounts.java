package io.uncross.replay.report;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.replay.BalanceKey;
import io.uncross.replay.EventContext;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;

/** Sums each account's trading, to find the largest in each quote denom. */
final class LargestAccounts implements EventContext.Observer {
    private static final int SHOWN = 5;

    private static final class AccountSums {
        BigDecimal volume = BigDecimal.ZERO;
        BigDecimal fees = BigDecimal.ZERO;
        BigDecimal balance = BigDecimal.ZERO;
    }

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final FillDecoder fill = new FillDecoder();
    private final Map<String, Map<Integer, AccountSums>> byDenom = new HashMap<>();
    private final EventContext context;

    LargestAccounts(EventContext context) {
        this.context = context;
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        if (template == FillDecoder.TEMPLATE_ID) {
            fill.wrapAndApplyHeader(buffer, offset, header);
            AccountSums sums = sumsOf(
                    context.denomsOf(fill.market()).quote(), fill.subaccount().account());
            sums.fees = sums.fees.add(toBigDecimal(fill.fee()));
            if (fill.orderId() != 0) {
                sums.volume = sums.volume.add(toBigDecimal(fill.price()).multiply(toBigDecimal(fill.quantity())));
            }
        }
    }

    /** Takes the balances at the end. */
    void addBalances(Map<BalanceKey, BigDecimal> balances) {
        balances.forEach((key, amount) -> {
            if (key.isOfAccount()) {
                AccountSums sums = sumsOf(key.denom(), key.owner());
                sums.balance = sums.balance.add(amount);
            }
        });
    }

    /** Those that traded most and those that hold most, in the order of their volume. */
    List<AuditPage.AccountRow> in(String denom) {
        List<AuditPage.AccountRow> all = byDenom.getOrDefault(denom, Map.of()).entrySet().stream()
                .map(account -> new AuditPage.AccountRow(
                        context.names().accountName(account.getKey()),
                        account.getValue().volume,
                        account.getValue().fees,
                        account.getValue().balance))
                .toList();
        return Stream.concat(largest(all, AuditPage.AccountRow::volume), largest(all, AuditPage.AccountRow::balance))
                .distinct()
                .sorted(Comparator.comparing(AuditPage.AccountRow::volume).reversed())
                .toList();
    }

    private static Stream<AuditPage.AccountRow> largest(
            List<AuditPage.AccountRow> rows, Function<AuditPage.AccountRow, BigDecimal> size) {
        return rows.stream()
                .filter(row -> size.apply(row).signum() > 0)
                .sorted(Comparator.comparing(size).reversed())
                .limit(SHOWN);
    }

    private AccountSums sumsOf(String denom, int account) {
        return byDenom.computeIfAbsent(denom, first -> new TreeMap<>())
                .computeIfAbsent(account, first -> new AccountSums());
    }
}
