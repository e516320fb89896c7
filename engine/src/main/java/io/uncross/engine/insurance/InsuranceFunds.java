package io.uncross.engine.insurance;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_FUNDS;
import static io.uncross.protocol.sbe.ErrorCode.INSURANCE_FUND_EXISTS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_AMOUNT;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_DENOM;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EXPIRY;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.NO_INSURANCE_FUND;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.MoneyCommands;
import io.uncross.engine.accounts.Names;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.events.RefusedException;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.engine.oracle.Feeds;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.MarketIds;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ContractFieldsDecoder;
import io.uncross.protocol.sbe.CreateInsuranceFundDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateEncoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.RequestRedemptionDecoder;
import io.uncross.protocol.sbe.SharesRowEncoder;
import io.uncross.protocol.sbe.UnderwriteDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Creates insurance funds, sells their shares and takes them back, and draws on them. */
public final class InsuranceFunds {
    private static final long ONE_SHARE = Decimals.powerOfTen(InsuranceFund.SHARE_PLACES);
    private static final long FOUNDER_SHARES = ONE_SHARE / 100 * 99;

    public final Redemptions redemptions;

    private final Core core;
    private final List<InsuranceFund> byId = new ArrayList<>();
    private final Map<String, InsuranceFund> byHash = new HashMap<>();
    private final Map<String, InsuranceFund> firstByTicker = new HashMap<>();

    private final InsuranceFundUpdateEncoder update = new InsuranceFundUpdateEncoder();

    public InsuranceFunds(Core core) {
        this.core = core;
        redemptions = new Redemptions(core, this::publish);
    }

    public List<InsuranceFund> all() {
        return byId;
    }

    public @Nullable InsuranceFund forMarket(String hash) {
        return byHash.get(hash);
    }

    public void create(Command command) {
        CreateInsuranceFundDecoder create = command.as(new CreateInsuranceFundDecoder());
        Account sender = core.accounts.get(command.sender());
        ContractFieldsDecoder contract = create.contract();
        Names.requireLength(contract.ticker(), Limits.TICKER_BYTES, INVALID_COMMAND, "ticker");
        Feeds.requirePair(contract.oracleBase(), contract.oracleQuote(), "oracle_base", "oracle_quote");
        Decimal amount = MoneyCommands.positive(create.amount());
        boolean perpetual = create.expiry() == CreateInsuranceFundDecoder.expiryNullValue();
        require(
                perpetual || create.expiry() >= core.block.now(),
                INVALID_EXPIRY,
                "expiry",
                "must not be before the time of this block",
                core.block.now(),
                0);
        require(
                perpetual || create.expiry() <= Templates.MAX_TIME,
                INVALID_EXPIRY,
                "expiry",
                "must be in Unix seconds");
        String hash = perpetual
                ? MarketIds.perpetual(
                        contract.ticker(), contract.quoteDenom(), contract.oracleBase(), contract.oracleQuote())
                : MarketIds.expiryFuture(
                        contract.ticker(),
                        contract.quoteDenom(),
                        contract.oracleBase(),
                        contract.oracleQuote(),
                        create.expiry());
        require(
                !byHash.containsKey(hash),
                INSURANCE_FUND_EXISTS,
                "ticker",
                "must be for a market id that has no fund yet");
        Denom denom = RefusedException.found(
                core.denoms.find(contract.quoteDenom()),
                INSUFFICIENT_FUNDS,
                "quote_denom",
                "must be a registered denom that the sender has");
        long units = denom.units(amount);
        sender.wallet.of(denom).requireAvailable(units, "amount");

        InsuranceFund fund =
                add(contract.ticker(), hash, denom, core.parameters.get(Parameter.REDEMPTION_NOTICE_PERIOD));
        restart(fund, sender);
        payIn(fund, sender, units);
    }

    public void underwrite(Command command) {
        UnderwriteDecoder underwrite = command.as(new UnderwriteDecoder());
        Account sender = core.accounts.get(command.sender());
        Decimal amount = MoneyCommands.positive(underwrite.amount());
        InsuranceFund fund = named(underwrite.market());
        Denom denom = fund.balance.denom;
        require(underwrite.denom() == denom.id, INVALID_DENOM, "denom", "must be the fund's denom");
        long units = denom.units(amount);
        sender.wallet.of(denom).requireAvailable(units, "amount");
        long balance = fund.balance.total();
        require(
                units <= Limits.SUPPLY - balance,
                LIMIT_EXCEEDED,
                "amount",
                "must keep the fund within",
                Limits.SUPPLY,
                denom.decimals);
        if (balance == 0) {
            restart(fund, sender);
        } else {
            Exact issued = new Exact().set(fund.totalShares).timesRatio(units, balance);
            require(
                    issued.floor() < Exact.SATURATED - fund.totalShares,
                    INVALID_AMOUNT,
                    "amount",
                    "must not take the fund's shares past",
                    Exact.SATURATED,
                    InsuranceFund.SHARE_PLACES);
            fund.totalShares += issued.floor();
            fund.setShares(sender.id, fund.sharesOf(sender.id) + issued.floor());
        }
        payIn(fund, sender, units);
    }

    public void requestRedemption(Command command) {
        RequestRedemptionDecoder request = command.as(new RequestRedemptionDecoder());
        int sender = command.sender();
        long shares = Decimals.scaled(request.shares(), InsuranceFund.SHARE_PLACES);
        require(shares > 0, INVALID_AMOUNT, "shares", "must be above 0 and below 9000000, with at most 12 places");
        InsuranceFund fund = named(request.market());
        require(
                shares <= fund.sharesOf(sender),
                INSUFFICIENT_FUNDS,
                "shares",
                "must be at most the sender's unlocked shares",
                fund.sharesOf(sender),
                InsuranceFund.SHARE_PLACES);

        redemptions.request(fund, sender, shares);
    }

    /** Moves up to this much from a fund into its market's balance, and returns what it moved. */
    public long draw(InsuranceFund fund, long wanted) {
        long drawn = Math.min(wanted, fund.balance.total());
        if (drawn > 0) {
            core.ledger.move(PostingReason.INSURANCE_DRAW, fund.balance, requireNonNull(fund.marketBalance), drawn);
            publish(fund);
        }
        return drawn;
    }

    public void publish(InsuranceFund fund) {
        core.events
                .start(update, EventSink.PUBLIC)
                .fund(fund.id)
                .ticker(fund.ticker)
                .denom(fund.balance.denom.id);
        Decimals.put(update.balance(), fund.balance.total(), fund.balance.denom.decimals);
        Decimals.put(update.totalShares(), fund.totalShares, InsuranceFund.SHARE_PLACES);
    }

    public void report(IntPredicate visible) {
        SharesRowEncoder row = new SharesRowEncoder();
        for (InsuranceFund fund : byId) {
            publish(fund);
            fund.shares.forEach((account, shares) -> {
                if (visible.test(account)) {
                    Decimals.put(
                            core.events
                                    .start(row, account)
                                    .fund(fund.id)
                                    .account(account)
                                    .shares(),
                            shares,
                            InsuranceFund.SHARE_PLACES);
                }
            });
        }
    }

    public void write(StateWriter out) {
        out.putLong(redemptions.lastNumber).putAll(byId, fund -> {
            out.putText(fund.ticker)
                    .putText(fund.marketHash)
                    .putInt(fund.balance.denom.id)
                    .putLong(fund.noticePeriod);
            fund.balance.write(out.putLong(fund.totalShares));
            out.putAll(fund.shares.entrySet(), held -> out.putInt(held.getKey()).putLong(held.getValue()));
            redemptions.write(out, fund);
        });
    }

    public void read(StateReader in) {
        redemptions.lastNumber = in.getLong();
        in.forEach(() -> {
            InsuranceFund fund = add(in.getText(), in.getText(), core.denoms.registered(in.getInt()), in.getLong());
            fund.totalShares = in.getLong();
            fund.balance.read(in);
            in.forEach(() -> fund.shares.put(in.getInt(), in.getLong()));
            redemptions.read(in, fund);
        });
    }

    /** A ticker names the fund of its market, or before the launch the first fund made for it. An id is exact. */
    private InsuranceFund named(String name) {
        Market market = core.markets.withTicker(name);
        InsuranceFund fund =
                market != null ? byHash.get(market.hash) : byHash.getOrDefault(name, firstByTicker.get(name));
        return RefusedException.found(fund, NO_INSURANCE_FUND, "market", "must have an insurance fund");
    }

    private InsuranceFund add(String ticker, String hash, Denom denom, long noticePeriod) {
        InsuranceFund fund = new InsuranceFund(byId.size(), ticker, hash, denom, noticePeriod);
        byId.add(fund);
        byHash.put(hash, fund);
        firstByTicker.putIfAbsent(ticker, fund);
        return fund;
    }

    /** Voids all shares of a fund that is empty, and issues the first one: 0.99 to the founder, 0.01 to the venue. */
    private void restart(InsuranceFund fund, Account founder) {
        redemptions.voidAll(fund);
        fund.shares.clear();
        fund.totalShares = ONE_SHARE;
        fund.setShares(founder.id, FOUNDER_SHARES);
    }

    private void payIn(InsuranceFund fund, Account sender, long units) {
        core.ledger.move(PostingReason.UNDERWRITING, sender.wallet.of(fund.balance.denom), fund.balance, units);
        publish(fund);
    }
}
