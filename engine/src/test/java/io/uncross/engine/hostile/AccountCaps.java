package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ExchangeState.BalanceKey;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.protocol.sbe.Place;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Invariant 6: what an account can make the engine keep is capped for it, or costs a listing fee.
 *
 * <p>A count may stay above a cap that the operator has lowered, but may not grow there. Where the rules name no cap, as rules 1
 * for a relayer's symbols, more than {@link #UNNAMED_CAP} counts as none.
 */
final class AccountCaps implements Invariant {
    static final int UNNAMED_CAP = 1000;
    static final int PROVIDER_SYMBOLS = 10_000;
    static final String ORDERS = "max_live_orders_per_account";
    static final String SUBACCOUNTS = "max_subaccounts_per_account";
    static final String PROPOSALS = "max_pending_proposals_per_account";
    static final String IDLE_FUNDS = "max_idle_funds_per_account";

    private final Map<String, Long> caps =
            new HashMap<>(Map.of(ORDERS, 1_000_000L, SUBACCOUNTS, 10_000L, PROPOSALS, 100L, IDLE_FUNDS, 100L));
    private final Map<String, Set<String>> subaccounts = new HashMap<>();
    private final Map<String, Set<Feed>> symbols = new HashMap<>();
    private final FundRegister funds;

    AccountCaps(FundRegister funds) {
        this.funds = funds;
    }

    @Override
    public void check(Step step, Report report) {
        Command command = step.command();
        String sender = command.sender();
        if (step.accepted("set_params")) {
            caps.replaceAll(
                    (name, cap) -> command.has(name) ? command.number(name).longValueExact() : cap);
        }
        checkSubaccounts(step.after(), report);
        if (!step.accepted() || sender.equals(Command.OPERATOR)) {
            return;
        }
        if (liveOrders(sender, step.after()) > liveOrders(sender, step.before())) {
            checkCount(ORDERS, liveOrders(sender, step.after()), report);
        }
        if (command.is("submit_proposal")) {
            checkCount(
                    PROPOSALS,
                    step.after().proposers.values().stream()
                            .filter(sender::equals)
                            .count(),
                    report);
        } else if (command.is("create_insurance_fund")) {
            checkCount(IDLE_FUNDS, funds.idleFundsOf(sender), report);
        } else if (command.is("relay_provider_price")) {
            Set<Feed> own = symbols.computeIfAbsent(sender, first -> new HashSet<>());
            int cap = step.before().rulesVersion() == 1 ? UNNAMED_CAP : PROVIDER_SYMBOLS;
            if (own.add(new Feed(command.text("symbol"), command.text("provider"))) && own.size() > cap) {
                report.add(Kind.NOT_CAPPED, sender + " has made " + own.size() + " symbols");
            }
        } else if (command.op().startsWith("instant_")
                && step.change(Place.WALLET, sender, Session.NATIVE).signum() >= 0) {
            report.add(Kind.NOT_CAPPED, "the listing cost nothing");
        }
    }

    /** Whether a cap of its own account may be why an order of this subaccount is refused. */
    boolean mayBeAtCap(String subaccount, ExchangeState state) {
        String account = Command.ownerOf(subaccount);
        return liveOrders(account, state) >= caps.get(ORDERS)
                || !subaccounts.getOrDefault(account, Set.of()).contains(subaccount);
    }

    /** Subaccount 0 is left out, since a fee share may come to it at any time. */
    private void checkSubaccounts(ExchangeState state, Report report) {
        for (BalanceKey key : state.balances.keySet()) {
            if (key.place() == Place.SUBACCOUNT && !key.owner().endsWith("/0")) {
                Set<String> own = subaccounts.computeIfAbsent(Command.ownerOf(key.owner()), first -> new HashSet<>());
                if (own.add(key.owner())) {
                    checkCount(SUBACCOUNTS, own.size(), report);
                }
            }
        }
    }

    private void checkCount(String cap, long count, Report report) {
        if (count > caps.get(cap)) {
            report.add(Kind.NOT_CAPPED, count + " is above the " + caps.get(cap) + " of " + cap);
        }
    }

    private static long liveOrders(String account, ExchangeState state) {
        return state.orders.stream()
                .filter(order -> Command.ownerOf(order.subaccount()).equals(account))
                .count();
    }
}
