package io.uncross.engine.accounts;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_ACCOUNT;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.HeapCounter;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AccountOpenedEncoder;
import io.uncross.protocol.sbe.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The open accounts, and the subaccounts that are in use. */
public final class Accounts {
    private static final String NOT_OPEN = "must name an open account";

    private static final String OPERATOR_NAME = "operator";
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9._-]{1,64}");

    private final EventEncoder events;
    private final Parameters parameters;
    private final Refusal refusal;
    private final AccountOpenedEncoder opened = new AccountOpenedEncoder();
    private final List<Account> byId = new ArrayList<>();
    private final Map<String, Account> byName = new HashMap<>();
    private final LongObjectHashMap<Subaccount> subaccounts = new LongObjectHashMap<>();
    private final HeapCounter balancesHeap = new HeapCounter();
    private final GivenNames givenNames = new GivenNames();
    private int lastId;

    public Accounts(EventEncoder events, Parameters parameters, Refusal refusal) {
        this.refusal = refusal;
        this.events = events;
        this.parameters = parameters;
        add(OPERATOR_NAME);
    }

    /** Every account but the operator's. */
    public List<Account> traders() {
        return byId.subList(1, byId.size());
    }

    /** Whether this is an open account. The operator is none: it owns no money. */
    public boolean isOpen(int id) {
        return id > Templates.OPERATOR && id <= lastId;
    }

    /** An account whose id has been checked. */
    public Account get(int id) {
        return byId.get(id);
    }

    public boolean checkOpen(int id, String field) {
        return isOpen(id) || refusal.because(UNKNOWN_ACCOUNT, field, NOT_OPEN);
    }

    public boolean checkOpenOrOperator(int id, String field) {
        return id == Templates.OPERATOR || checkOpen(id, field);
    }

    public boolean checkOwner(int sender, int account, String field) {
        return sender == account || refusal.because(UNAUTHORIZED, field, "must belong to the sender");
    }

    /** Tells a viewer the id that goes with a name, and remembers that it knows the name. */
    public boolean lookUp(int viewer, String name) {
        Account account = refusal.checkFound(byName.get(name), UNKNOWN_ACCOUNT, "account", NOT_OPEN);
        if (account == null) {
            return false;
        }
        if (viewer != Templates.OPERATOR && viewer != account.id) {
            givenNames.add(viewer, account.id);
        }
        publish(account);
        return true;
    }

    /** Tells a trader the names of other accounts that it has itself given. It may be told no others. */
    public void publishNamesGivenBy(int viewer) {
        givenNames.of(viewer).forEach(id -> publish(get(id)));
    }

    boolean checkName(String name) {
        return refusal.check(
                        NAME.matcher(name).matches(),
                        INVALID_COMMAND,
                        "account",
                        "must have 1 to 64 of A-Z a-z 0-9 . _ -")
                && refusal.check(!name.equals(OPERATOR_NAME), INVALID_COMMAND, "account", "must not be operator");
    }

    /** The account of this name, which is opened if it is new. */
    Account openIfNew(String name) {
        Account account = byName.get(name);
        if (account == null) {
            account = add(name);
            publish(account);
        }
        return account;
    }

    public void publish(Account account) {
        events.start(opened, account.id).id(account.id).account(account.name);
    }

    public @Nullable Subaccount findSubaccount(int account, long number) {
        return subaccounts.get(Subaccount.key(account, number));
    }

    /**
     * Whether this subaccount is in use, or its account may use another. Strangers' transfers may take up only half
     * of the limit, so that they cannot lock the owner out.
     */
    public boolean hasRoomFor(Account account, long number, int sender) {
        long limit = parameters.get(Parameter.MAX_SUBACCOUNTS_PER_ACCOUNT);
        return account.subaccounts.size() < (sender == account.id ? limit : limit / 2)
                || findSubaccount(account.id, number) != null;
    }

    public boolean checkRoomFor(Account account, long number, int sender, String field) {
        return refusal.check(
                hasRoomFor(account, number, sender),
                LIMIT_EXCEEDED,
                field,
                "must not take its account past max_subaccounts_per_account, or past half of it if another account sends",
                parameters.get(Parameter.MAX_SUBACCOUNTS_PER_ACCOUNT),
                0);
    }

    /** A balance to take money from. Asking does not put a subaccount into use. */
    public LedgerBalance balanceToDebit(int account, long number, Denom denom) {
        Subaccount subaccount = findSubaccount(account, number);
        return subaccount != null
                ? subaccount.balances.of(denom)
                : new LedgerBalance(Place.SUBACCOUNT, account, number, denom);
    }

    /** The subaccount, which is in use from now on. */
    public Subaccount useSubaccount(Account account, long number) {
        Subaccount subaccount = findSubaccount(account.id, number);
        return subaccount != null ? subaccount : use(new Subaccount(account, number, balancesHeap));
    }

    /** An estimate of the heap that the accounts take, with their subaccounts and balances. */
    public long heapBytes() {
        return (long) byId.size() * HeapCost.ACCOUNT
                + (long) subaccounts.size() * HeapCost.SUBACCOUNT
                + balancesHeap.bytes()
                + givenNames.heapBytes();
    }

    public void write(StateWriter out) {
        out.putAll(traders(), account -> {
            account.wallet.write(out.putText(account.name));
            account.stake.write(out);
            out.putAll(account.subaccounts, subaccount -> subaccount.write(out.putLong(subaccount.number)));
        });
    }

    public void read(StateReader in, Denoms denoms) {
        in.forEach(() -> {
            Account account = add(in.getText());
            account.wallet.read(in, denoms);
            account.wallet.forEachInUse(wallet -> wallet.denom.inWallets += wallet.total);
            account.stake.read(in, denoms);
            in.forEach(() -> useSubaccount(account, in.getLong()).read(in, denoms));
        });
    }

    private Account add(String name) {
        Account account = new Account(byId.size(), name, balancesHeap);
        byId.add(account);
        lastId = account.id;
        byName.put(name, account);
        use(account.defaultSubaccount);
        return account;
    }

    private Subaccount use(Subaccount subaccount) {
        subaccount.account.subaccounts.add(subaccount);
        subaccounts.put(subaccount.key(), subaccount);
        return subaccount;
    }
}
