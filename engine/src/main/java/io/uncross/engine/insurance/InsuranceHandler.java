package io.uncross.engine.insurance;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_FUNDS;
import static io.uncross.protocol.sbe.ErrorCode.INSURANCE_FUND_EXISTS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_AMOUNT;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_DENOM;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EXPIRY;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.NO_INSURANCE_FUND;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.oracle.OracleFeeds;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.MarketIds;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ContractFieldsDecoder;
import io.uncross.protocol.sbe.CreateInsuranceFundDecoder;
import io.uncross.protocol.sbe.RequestRedemptionDecoder;
import io.uncross.protocol.sbe.UnderwriteDecoder;
import org.jspecify.annotations.Nullable;

/** The commands that create an insurance fund, buy its shares, and hand them back. */
public final class InsuranceHandler {
    private final InsuranceFunds funds;
    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final MarketRegistry markets;
    private final OracleFeeds feeds;
    private final Parameters parameters;
    private final CurrentBlock block;
    private final Refusal refusal;
    private final Rules rules;

    public InsuranceHandler(
            InsuranceFunds funds,
            Accounts accounts,
            Denoms denoms,
            Ledger ledger,
            MarketRegistry markets,
            OracleFeeds feeds,
            Parameters parameters,
            CurrentBlock block,
            Refusal refusal,
            Rules rules) {
        this.funds = funds;
        this.accounts = accounts;
        this.denoms = denoms;
        this.ledger = ledger;
        this.markets = markets;
        this.feeds = feeds;
        this.parameters = parameters;
        this.block = block;
        this.refusal = refusal;
        this.rules = rules;
    }

    public boolean create(Command command) {
        CreateInsuranceFundDecoder create = command.as(new CreateInsuranceFundDecoder());
        ContractFieldsDecoder contract = create.contract();
        Account sender = accounts.get(command.sender());
        Decimal amount = Decimal.of(create.amount());
        boolean perpetual = create.expiry() == CreateInsuranceFundDecoder.expiryNullValue();
        String hash = perpetual
                ? MarketIds.perpetual(
                        contract.ticker(), contract.quoteDenom(), contract.oracleBase(), contract.oracleQuote())
                : MarketIds.expiryFuture(
                        contract.ticker(),
                        contract.quoteDenom(),
                        contract.oracleBase(),
                        contract.oracleQuote(),
                        create.expiry());
        if (!(refusal.checkLength(contract.ticker(), NumericLimits.TICKER_BYTES, INVALID_COMMAND, "ticker")
                && feeds.checkSymbols(contract.oracleBase(), contract.oracleQuote(), "oracle_base", "oracle_quote")
                && refusal.checkPositive(amount)
                && (perpetual || checkExpiry(create.expiry()))
                && refusal.check(
                        funds.forMarket(hash) == null,
                        INSURANCE_FUND_EXISTS,
                        "ticker",
                        "must be for a market id that has no fund yet"))) {
            return false;
        }
        Denom denom = refusal.checkFound(
                denoms.find(contract.quoteDenom()),
                INSUFFICIENT_FUNDS,
                "quote_denom",
                "must be a registered denom that the sender has");
        if (denom == null || !(checkPayment(sender, denom, amount) && checkIdleFunds(sender))) {
            return false;
        }
        InsuranceFund fund = funds.create(
                contract.ticker(),
                hash,
                denom,
                parameters.get(Parameter.REDEMPTION_NOTICE_PERIOD),
                sender,
                denom.units(amount));
        if (rules.has(RuleChange.FUND_MUST_MATCH_ITS_MARKET)) {
            funds.setOrigin(
                    fund,
                    new InsuranceFund.FundOrigin(
                            sender.id,
                            contract.oracleBase(),
                            contract.oracleQuote(),
                            perpetual ? InsuranceFund.FundOrigin.NO_EXPIRY : create.expiry()));
        }
        return true;
    }

    public boolean underwrite(Command command) {
        UnderwriteDecoder underwrite = command.as(new UnderwriteDecoder());
        Account sender = accounts.get(command.sender());
        Decimal amount = Decimal.of(underwrite.amount());
        InsuranceFund fund = refusal.checkPositive(amount) ? checkFund(underwrite.market()) : null;
        if (fund == null) {
            return false;
        }
        Denom denom = fund.balance.denom;
        if (!(refusal.check(underwrite.denom() == denom.id, INVALID_DENOM, "denom", "must be the fund's denom")
                && checkPayment(sender, denom, amount)
                && checkRoom(fund, denom.units(amount)))) {
            return false;
        }
        funds.underwrite(fund, sender, denom.units(amount));
        return true;
    }

    public boolean requestRedemption(Command command) {
        RequestRedemptionDecoder request = command.as(new RequestRedemptionDecoder());
        int sender = command.sender();
        long shares = Decimals.scaled(request.shares(), InsuranceFund.SHARE_PLACES);
        InsuranceFund fund = refusal.check(
                        shares > 0,
                        INVALID_AMOUNT,
                        "shares",
                        "must be above 0 and below 9000000, with at most 12 places")
                ? checkFund(request.market())
                : null;
        if (fund == null
                || !refusal.check(
                        shares <= fund.sharesOf(sender),
                        INSUFFICIENT_FUNDS,
                        "shares",
                        "must be at most the sender's unlocked shares",
                        fund.sharesOf(sender),
                        InsuranceFund.SHARE_PLACES)) {
            return false;
        }
        funds.redemptions.request(fund, sender, shares);
        return true;
    }

    private @Nullable InsuranceFund checkFund(String name) {
        return refusal.checkFound(
                funds.named(name, markets.withTicker(name)),
                NO_INSURANCE_FUND,
                "market",
                "must have an insurance fund");
    }

    private boolean checkIdleFunds(Account founder) {
        long limit = parameters.get(Parameter.MAX_IDLE_FUNDS_PER_ACCOUNT);
        return !rules.has(RuleChange.IDLE_FUNDS_ARE_LIMITED)
                || refusal.check(
                        funds.idleFundsOf(founder.id) < limit,
                        LIMIT_EXCEEDED,
                        "sender",
                        "must have made fewer funds with no market than max_idle_funds_per_account",
                        limit,
                        0);
    }

    private boolean checkExpiry(long expiry) {
        return refusal.check(
                        expiry >= block.now(),
                        INVALID_EXPIRY,
                        "expiry",
                        "must not be before the time of this block",
                        block.now(),
                        0)
                && refusal.check(expiry <= Templates.MAX_TIME, INVALID_EXPIRY, "expiry", "must be in Unix seconds");
    }

    private boolean checkPayment(Account sender, Denom denom, Decimal amount) {
        return denoms.checkUnits(denom, amount) && ledger.checkAvailable(sender.wallet.of(denom), denom.units(amount));
    }

    private boolean checkRoom(InsuranceFund fund, long units) {
        long balance = fund.balance.total();
        return refusal.check(
                        units <= NumericLimits.SUPPLY - balance,
                        LIMIT_EXCEEDED,
                        "amount",
                        "must keep the fund within",
                        NumericLimits.SUPPLY,
                        fund.balance.denom.decimals)
                && refusal.check(
                        balance == 0 || fund.hasSharesFor(units) || rules.has(RuleChange.FUND_SHARES_ARE_RESCALED),
                        INVALID_AMOUNT,
                        "amount",
                        "must not take the fund's shares past",
                        FixedPoint.SATURATED,
                        InsuranceFund.SHARE_PLACES);
    }
}
