package io.uncross.engine.derivatives;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARGIN;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARKET_BALANCE;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.STALE_ORACLE_PRICE;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.orders.OrderValidator;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.sbe.DecreasePositionMarginDecoder;
import io.uncross.protocol.sbe.IncreasePositionMarginDecoder;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import org.jspecify.annotations.Nullable;

/** Moves money into and out of the margin of a position. */
public final class MarginHandler {
    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final MarketRegistry markets;
    private final PositionKeeper positions;
    private final OrderValidator validator;
    private final Parameters parameters;
    private final CurrentBlock block;
    private final Refusal refusal;
    private final Rules rules;

    public MarginHandler(
            Accounts accounts,
            Denoms denoms,
            Ledger ledger,
            MarketRegistry markets,
            PositionKeeper positions,
            OrderValidator validator,
            Parameters parameters,
            CurrentBlock block,
            Refusal refusal,
            Rules rules) {
        this.accounts = accounts;
        this.denoms = denoms;
        this.ledger = ledger;
        this.markets = markets;
        this.positions = positions;
        this.validator = validator;
        this.parameters = parameters;
        this.block = block;
        this.refusal = refusal;
        this.rules = rules;
    }

    public boolean increase(Command command) {
        IncreasePositionMarginDecoder increase = command.as(new IncreasePositionMarginDecoder());
        Decimal sent = Decimal.of(increase.amount());
        DerivativeMarket market = checkMarket(command, increase.from(), increase.to(), increase.market(), sent);
        if (market == null || !(takesMarginInAPause(market) || validator.checkActive(market))) {
            return false;
        }
        long amount = market.quote.units(sent);
        LedgerBalance source =
                accounts.balanceToDebit(command.sender(), increase.from().number(), market.quote);
        DerivativeAccount account = ledger.checkAvailable(source, amount)
                ? DerivativeMarketChecks.checkPosition(market, increase.to(), "to", refusal)
                : null;
        if (account == null
                || !refusal.check(
                        amount <= NumericLimits.EXPOSURE - account.position.margin,
                        LIMIT_EXCEEDED,
                        "amount",
                        "must keep the position's margin within",
                        NumericLimits.EXPOSURE,
                        market.quote.decimals)
                || !(source == account.quote || source.checkCanSpare(amount))) {
            return false;
        }
        positions.addMargin(account, amount);
        ledger.move(PostingReason.MARGIN, source, market.balance, amount);
        return true;
    }

    public boolean decrease(Command command) {
        DecreasePositionMarginDecoder decrease = command.as(new DecreasePositionMarginDecoder());
        Decimal sent = Decimal.of(decrease.amount());
        DerivativeMarket market = checkMarket(command, decrease.from(), decrease.to(), decrease.market(), sent);
        DerivativeAccount account = market != null
                        && validator.checkActive(market)
                        && checkPriceAge(market)
                        && checkPoolIsFresh(market, decrease.from())
                ? DerivativeMarketChecks.checkPosition(market, decrease.from(), "from", refusal)
                : null;
        if (market == null || account == null) {
            return false;
        }
        long amount = market.quote.units(sent);
        DerivativePosition position = account.fundedPosition();
        long spare = position.margin - leastMargin(market, position);
        Account owner = account.owner();
        if (!(refusal.check(
                        amount <= spare,
                        INSUFFICIENT_MARGIN,
                        "amount",
                        "must be at most what the position has above its reduce_margin_ratio",
                        Math.max(0, spare),
                        market.quote.decimals)
                && refusal.check(
                        amount <= market.balance.total(),
                        INSUFFICIENT_MARKET_BALANCE,
                        "amount",
                        "must be at most the money that the market holds")
                && accounts.checkRoomFor(owner, decrease.to().number(), owner.id, "to")
                && (decrease.to().number() == account.subaccount.number || account.quote.checkCanSpare(amount)))) {
            return false;
        }
        position.addMargin(-amount);
        positions.set(account, position);
        ledger.move(
                PostingReason.MARGIN,
                market.balance,
                accounts.useSubaccount(owner, decrease.to().number()).balances.of(market.quote),
                amount);
        return true;
    }

    /** The margin that meets the reduce ratio both at the entry price, and with the profit at the mark price. */
    private static long leastMargin(DerivativeMarket market, DerivativePosition position) {
        long ratio = market.ratios.reduce();
        FixedPoint atMark = market.notional(new FixedPoint(), market.mark, position.quantity);
        FixedPoint needed = new FixedPoint().set(atMark).times(ratio).subtract(position.profitFrom(atMark));
        return Math.max(new FixedPoint().set(position.cost).times(ratio).ceil(), needed.ceil());
    }

    private @Nullable DerivativeMarket checkMarket(
            Command command, SubaccountIdDecoder from, SubaccountIdDecoder to, int marketId, Decimal amount) {
        ListedMarket named = markets.find(marketId);
        boolean passes = accounts.checkOpen(from.account(), "from")
                && accounts.checkOpen(to.account(), "to")
                && refusal.checkPositive(amount)
                && (named == null || denoms.checkUnits(named.quote, amount))
                && accounts.checkOwner(command.sender(), from.account(), "from")
                && accounts.checkOwner(command.sender(), to.account(), "to")
                && validator.checkEnabled(MarketFamily.DERIVATIVE);
        return passes && markets.checkFamily(marketId, MarketFamily.DERIVATIVE) instanceof DerivativeMarket market
                ? market
                : null;
    }

    private boolean takesMarginInAPause(DerivativeMarket market) {
        return market.params().status() == MarketStatus.PAUSED && rules.has(RuleChange.MARGIN_CAN_BE_ADDED_IN_A_PAUSE);
    }

    private boolean checkPoolIsFresh(DerivativeMarket market, SubaccountIdDecoder from) {
        return !(accounts.balanceToDebit(from.account(), from.number(), market.quote)
                                .collateral()
                        instanceof CrossPool pool)
                || pool.checks().checkFresh(pool);
    }

    private boolean checkPriceAge(DerivativeMarket market) {
        long threshold = parameters.get(Parameter.MARGIN_DECREASE_PRICE_TIMESTAMP_THRESHOLD_SECONDS);
        return DerivativeMarketChecks.checkFresh(market, block.now(), refusal)
                && refusal.check(
                        block.now() - market.feed.time() <= threshold,
                        STALE_ORACLE_PRICE,
                        "market",
                        "must have a mark price no older, in seconds, than",
                        threshold,
                        0);
    }
}
