package io.uncross.engine.accounts;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_FUNDS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.NumericLimits;
import io.uncross.protocol.sbe.DepositDecoder;
import io.uncross.protocol.sbe.ExternalTransferV1Decoder;
import io.uncross.protocol.sbe.FundV1Decoder;
import io.uncross.protocol.sbe.OpenAccountDecoder;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OptionalSubaccountIdDecoder;
import io.uncross.protocol.sbe.PayOutV1Decoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.RegisterDenomDecoder;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import io.uncross.protocol.sbe.SubaccountTransferDecoder;
import io.uncross.protocol.sbe.WithdrawDecoder;

/** The commands that register denoms, open accounts, and move money between wallets, subaccounts and the outside. */
public final class AccountHandler {
    /** The subaccount that money goes to, which need not be in use, and the field that names it. */
    private record Destination(int account, long number, String field) {}

    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final References references;
    private final Refusal refusal;

    public AccountHandler(Accounts accounts, Denoms denoms, Ledger ledger, References references, Refusal refusal) {
        this.accounts = accounts;
        this.denoms = denoms;
        this.ledger = ledger;
        this.references = references;
        this.refusal = refusal;
    }

    public boolean registerDenom(Command command) {
        RegisterDenomDecoder register = command.as(new RegisterDenomDecoder());
        boolean isNative = register.isNative() == OptionalBool.TRUE;
        if (!(refusal.check(
                        register.isNative() != OptionalBool.UNRECOGNISED,
                        INVALID_COMMAND,
                        "native",
                        "must be true or false")
                && refusal.checkOperator(command)
                && denoms.checkNew(register.denom(), register.decimals(), isNative))) {
            return false;
        }
        denoms.register(register.denom(), (int) register.decimals(), isNative);
        return true;
    }

    public boolean openAccount(Command command) {
        String name = command.as(new OpenAccountDecoder()).account();
        if (!(accounts.checkName(name) && refusal.checkOperator(command))) {
            return false;
        }
        accounts.openIfNew(name);
        return true;
    }

    public boolean fund(Command command) {
        FundV1Decoder fund = command.as(new FundV1Decoder());
        Decimal amount = Decimal.of(fund.amount());
        if (!(accounts.checkName(fund.account())
                && refusal.checkPositive(amount)
                && refusal.checkOperator(command)
                && references.checkUnused(command.sender(), fund.reference())
                && denoms.checkAmount(fund.denom(), amount)
                && checkSupply(denoms.get(fund.denom()), amount))) {
            return false;
        }
        Denom denom = denoms.get(fund.denom());
        LedgerBalance wallet = accounts.openIfNew(fund.account()).wallet.of(denom);
        ledger.move(PostingReason.FUND, denom.outside, wallet, denom.units(amount), fund.reference());
        references.add(command.sender(), fund.reference(), command.sequence());
        return true;
    }

    public boolean payOut(Command command) {
        PayOutV1Decoder payOut = command.as(new PayOutV1Decoder());
        Decimal amount = Decimal.of(payOut.amount());
        if (!(accounts.checkOpen(payOut.account(), "account")
                && refusal.checkPositive(amount)
                && refusal.checkOperator(command)
                && references.checkUnused(command.sender(), payOut.reference())
                && denoms.checkAmount(payOut.denom(), amount))) {
            return false;
        }
        Denom denom = denoms.get(payOut.denom());
        LedgerBalance wallet = accounts.get(payOut.account()).wallet.of(denom);
        if (!(ledger.checkAvailable(wallet, denom.units(amount))
                && checkHeld(denom, denom.units(amount), denom.supply()))) {
            return false;
        }
        ledger.move(PostingReason.PAY_OUT, wallet, denom.outside, denom.units(amount), payOut.reference());
        references.add(command.sender(), payOut.reference(), command.sequence());
        return true;
    }

    public boolean deposit(Command command) {
        DepositDecoder deposit = command.as(new DepositDecoder());
        Decimal amount = Decimal.of(deposit.amount());
        OptionalSubaccountIdDecoder named = deposit.subaccount();
        boolean isNamed = named.account() != OptionalSubaccountIdDecoder.accountNullValue();
        if (!((!isNamed || accounts.checkOpen(named.account(), "subaccount"))
                && refusal.checkPositive(amount)
                && denoms.checkAmount(deposit.denom(), amount))) {
            return false;
        }
        Destination to = new Destination(
                isNamed ? named.account() : command.sender(), isNamed ? named.number() : 0, "subaccount");
        LedgerBalance wallet = accounts.get(command.sender()).wallet.of(denoms.get(deposit.denom()));
        return moveToSubaccount(PostingReason.DEPOSIT, wallet, to, amount, "");
    }

    public boolean withdraw(Command command) {
        WithdrawDecoder withdraw = command.as(new WithdrawDecoder());
        SubaccountIdDecoder from = withdraw.subaccount();
        Decimal amount = Decimal.of(withdraw.amount());
        if (!(accounts.checkOpen(from.account(), "subaccount")
                && refusal.checkPositive(amount)
                && accounts.checkOwner(command.sender(), from.account(), "subaccount")
                && denoms.checkAmount(withdraw.denom(), amount))) {
            return false;
        }
        LedgerBalance source = source(from, withdraw.denom());
        long units = source.denom.units(amount);
        if (!(ledger.checkAvailable(source, units)
                && source.checkCanSpare(units)
                && checkHeld(source.denom, units, source.denom.supply() - source.denom.inWallets))) {
            return false;
        }
        ledger.move(
                PostingReason.WITHDRAWAL,
                source,
                accounts.get(from.account()).wallet.of(source.denom),
                units);
        return true;
    }

    public boolean subaccountTransfer(Command command) {
        SubaccountTransferDecoder transfer = command.as(new SubaccountTransferDecoder());
        Destination to = new Destination(transfer.to().account(), transfer.to().number(), "to");
        Decimal amount = Decimal.of(transfer.amount());
        return checkTransfer(command, transfer.from(), to, amount)
                && accounts.checkOwner(command.sender(), to.account, "to")
                && denoms.checkAmount(transfer.denom(), amount)
                && moveToSubaccount(
                        PostingReason.SUBACCOUNT_TRANSFER, source(transfer.from(), transfer.denom()), to, amount, "");
    }

    public boolean externalTransfer(Command command) {
        ExternalTransferV1Decoder transfer = command.as(new ExternalTransferV1Decoder());
        Destination to = new Destination(transfer.to().account(), transfer.to().number(), "to");
        Decimal amount = Decimal.of(transfer.amount());
        String reference = transfer.reference();
        if (!(checkTransfer(command, transfer.from(), to, amount)
                && references.checkUnused(command.sender(), reference)
                && denoms.checkAmount(transfer.denom(), amount)
                && moveToSubaccount(
                        PostingReason.EXTERNAL_TRANSFER,
                        source(transfer.from(), transfer.denom()),
                        to,
                        amount,
                        reference))) {
            return false;
        }
        references.add(command.sender(), reference, command.sequence());
        return true;
    }

    private boolean checkSupply(Denom denom, Decimal amount) {
        long room = NumericLimits.SUPPLY + denom.outside.total();
        return refusal.check(
                denom.units(amount) <= room,
                LIMIT_EXCEEDED,
                "amount",
                "must keep the supply within 2^62 units (a denom with fewer decimals would hold more), which leaves room for",
                room,
                denom.decimals);
    }

    /** While cross pools owe money, the balances above 0 add up to more than the venue holds. */
    private boolean checkHeld(Denom denom, long amount, long held) {
        return refusal.check(
                denom.poolDebt == 0 || amount <= held,
                INSUFFICIENT_FUNDS,
                "amount",
                "must be at most what the venue still holds",
                held,
                denom.decimals);
    }

    private boolean checkTransfer(Command command, SubaccountIdDecoder from, Destination to, Decimal amount) {
        return accounts.checkOpen(from.account(), "from")
                && accounts.checkOpen(to.account, "to")
                && refusal.checkPositive(amount)
                && accounts.checkOwner(command.sender(), from.account(), "from");
    }

    private LedgerBalance source(SubaccountIdDecoder from, int denom) {
        return accounts.balanceToDebit(from.account(), from.number(), denoms.get(denom));
    }

    /** The last checks, and the move. The source is the sender's. */
    private boolean moveToSubaccount(
            PostingReason reason, LedgerBalance source, Destination to, Decimal amount, String reference) {
        Account account = accounts.get(to.account);
        long units = source.denom.units(amount);
        boolean staysPut = source.owner == to.account && source.number == to.number;
        if (!(ledger.checkAvailable(source, units)
                && accounts.checkRoomFor(account, to.number, source.owner, to.field)
                && source.checkCanSpare(staysPut ? 0 : units))) {
            return false;
        }
        ledger.move(
                reason,
                source,
                accounts.useSubaccount(account, to.number).balances.of(source.denom),
                units,
                reference);
        return true;
    }
}
