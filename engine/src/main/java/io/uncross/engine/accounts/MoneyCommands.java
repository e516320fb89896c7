package io.uncross.engine.accounts;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_AMOUNT;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.events.Command;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Limits;
import io.uncross.protocol.sbe.DecimalDecoder;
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
import java.util.function.LongSupplier;

/** The commands that open accounts and move money between wallets, subaccounts and the outside. */
public final class MoneyCommands {
    /** A subaccount that a command names. It need not be in use. */
    private record End(Account account, long number, String field) {}

    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final References references;
    private final LongSupplier sequence;

    /** @param sequence gives that of the command being applied */
    public MoneyCommands(
            Accounts accounts, Denoms denoms, Ledger ledger, References references, LongSupplier sequence) {
        this.references = references;
        this.sequence = sequence;
        this.accounts = accounts;
        this.denoms = denoms;
        this.ledger = ledger;
    }

    /** The first check of every amount. */
    public static Decimal positive(DecimalDecoder amount) {
        require(amount.mantissa() > 0, INVALID_AMOUNT, "amount", "must be above 0");
        return Decimal.of(amount);
    }

    public void registerDenom(Command command) {
        RegisterDenomDecoder register = command.as(new RegisterDenomDecoder());
        require(register.isNative() != OptionalBool.UNRECOGNISED, INVALID_COMMAND, "native", "must be true or false");
        command.requireOperator();
        denoms.register(register.denom(), register.decimals(), register.isNative() == OptionalBool.TRUE);
    }

    public void openAccount(Command command) {
        String name = command.as(new OpenAccountDecoder()).account();
        Accounts.requireValidName(name);
        command.requireOperator();
        accounts.named(name);
    }

    public void fund(Command command) {
        FundV1Decoder fund = command.as(new FundV1Decoder());
        Accounts.requireValidName(fund.account());
        Decimal amount = positive(fund.amount());
        command.requireOperator();
        references.requireUnused(command.sender(), fund.reference());
        Denom denom = denoms.registered(fund.denom());
        long units = denom.units(amount);
        long room = Limits.SUPPLY + denom.outside.total();
        require(
                units <= room,
                LIMIT_EXCEEDED,
                "amount",
                "must keep the supply within 2^62 units (a denom with fewer decimals would hold more), which leaves room for",
                room,
                denom.decimals);
        ledger.move(
                PostingReason.FUND,
                denom.outside,
                accounts.named(fund.account()).wallet.of(denom),
                units,
                fund.reference());
        references.add(command.sender(), fund.reference(), sequence.getAsLong());
    }

    public void payOut(Command command) {
        PayOutV1Decoder payOut = command.as(new PayOutV1Decoder());
        Account account = accounts.open(payOut.account(), "account");
        Decimal amount = positive(payOut.amount());
        command.requireOperator();
        references.requireUnused(command.sender(), payOut.reference());
        Denom denom = denoms.registered(payOut.denom());
        long units = denom.units(amount);
        account.wallet.of(denom).requireAvailable(units, "amount");
        ledger.move(PostingReason.PAY_OUT, account.wallet.of(denom), denom.outside, units, payOut.reference());
        references.add(command.sender(), payOut.reference(), sequence.getAsLong());
    }

    public void deposit(Command command) {
        DepositDecoder deposit = command.as(new DepositDecoder());
        Account sender = accounts.get(command.sender());
        OptionalSubaccountIdDecoder named = deposit.subaccount();
        End to = named.account() == OptionalSubaccountIdDecoder.accountNullValue()
                ? new End(sender, 0, "subaccount")
                : new End(accounts.open(named.account(), "subaccount"), named.number(), "subaccount");
        Decimal amount = positive(deposit.amount());
        Denom denom = denoms.registered(deposit.denom());
        moveTo(to, PostingReason.DEPOSIT, sender.wallet.of(denom), denom.units(amount), command, "");
    }

    public void withdraw(Command command) {
        WithdrawDecoder withdraw = command.as(new WithdrawDecoder());
        End from = end(withdraw.subaccount(), "subaccount");
        Decimal amount = positive(withdraw.amount());
        requireOwner(from, command);
        Denom denom = denoms.registered(withdraw.denom());
        long units = denom.units(amount);
        Balance source = source(from, denom);
        source.requireAvailable(units, "amount");
        ledger.move(PostingReason.WITHDRAWAL, source, from.account.wallet.of(denom), units);
    }

    public void subaccountTransfer(Command command) {
        SubaccountTransferDecoder transfer = command.as(new SubaccountTransferDecoder());
        End from = end(transfer.from(), "from");
        End to = end(transfer.to(), "to");
        Decimal amount = positive(transfer.amount());
        requireOwner(from, command);
        requireOwner(to, command);
        Denom denom = denoms.registered(transfer.denom());
        moveTo(to, PostingReason.SUBACCOUNT_TRANSFER, source(from, denom), denom.units(amount), command, "");
    }

    public void externalTransfer(Command command) {
        ExternalTransferV1Decoder transfer = command.as(new ExternalTransferV1Decoder());
        End from = end(transfer.from(), "from");
        End to = end(transfer.to(), "to");
        Decimal amount = positive(transfer.amount());
        requireOwner(from, command);
        references.requireUnused(command.sender(), transfer.reference());
        Denom denom = denoms.registered(transfer.denom());
        moveTo(
                to,
                PostingReason.EXTERNAL_TRANSFER,
                source(from, denom),
                denom.units(amount),
                command,
                transfer.reference());
        references.add(command.sender(), transfer.reference(), sequence.getAsLong());
    }

    private End end(SubaccountIdDecoder id, String field) {
        return new End(accounts.open(id.account(), field), id.number(), field);
    }

    private static void requireOwner(End end, Command command) {
        require(end.account.id == command.sender(), UNAUTHORIZED, end.field, "must belong to the sender");
    }

    private Balance source(End from, Denom denom) {
        return accounts.balanceToDebit(from.account.id, from.number, denom);
    }

    private void moveTo(End to, PostingReason reason, Balance source, long units, Command command, String reference) {
        source.requireAvailable(units, "amount");
        accounts.requireRoomFor(to.account, to.number, command.sender(), to.field);
        ledger.move(
                reason,
                source,
                accounts.subaccount(to.account, to.number).balances.of(source.denom),
                units,
                reference);
    }
}
