package io.uncross.engine.derivatives;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARGIN;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARKET_BALANCE;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.NO_POSITION;
import static io.uncross.protocol.sbe.ErrorCode.STALE_ORACLE_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Balance;
import io.uncross.engine.accounts.MoneyCommands;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Seat;
import io.uncross.engine.events.Command;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.engine.orders.Desk;
import io.uncross.engine.params.Parameter;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.DecreasePositionMarginDecoder;
import io.uncross.protocol.sbe.IncreasePositionMarginDecoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import org.jspecify.annotations.Nullable;

/** Moves money into and out of the margin of a position. */
public final class MarginCommands {
    private static final String NO_POSITION_THERE = "must have a position in this market";

    private final Core core;
    private final Desk desk;

    public MarginCommands(Core core, Desk desk) {
        this.core = core;
        this.desk = desk;
    }

    public boolean increase(Command command) {
        IncreasePositionMarginDecoder increase = command.as(new IncreasePositionMarginDecoder());
        DerivativeMarket market =
                checkedMarket(command, increase.from(), increase.to(), increase.market(), increase.amount());
        if (market == null) {
            return false;
        }
        long amount = market.quote.units(Decimal.of(increase.amount()));
        Balance source =
                core.accounts.balanceToDebit(command.sender(), increase.from().number(), market.quote);
        source.requireAvailable(amount, "amount");
        DerivativeSeat seat = holder(market, increase.to(), "to");
        require(
                amount <= Limits.EXPOSURE - seat.position.margin,
                LIMIT_EXCEEDED,
                "amount",
                "must keep the position's margin within",
                Limits.EXPOSURE,
                market.quote.decimals);

        Position position = new Position().copy(seat.position);
        position.addMargin(amount);
        market.setPosition(seat, position);
        core.ledger.move(PostingReason.MARGIN, source, market.balance, amount);
        return true;
    }

    public boolean decrease(Command command) {
        DecreasePositionMarginDecoder decrease = command.as(new DecreasePositionMarginDecoder());
        DerivativeMarket market =
                checkedMarket(command, decrease.from(), decrease.to(), decrease.market(), decrease.amount());
        if (market == null) {
            return false;
        }
        long amount = market.quote.units(Decimal.of(decrease.amount()));
        long threshold = core.parameters.get(Parameter.MARGIN_DECREASE_PRICE_TIMESTAMP_THRESHOLD_SECONDS);
        require(
                core.block.now() - market.feed.time() <= threshold,
                STALE_ORACLE_PRICE,
                "market",
                "must have a mark price no older, in seconds, than",
                threshold,
                0);
        DerivativeSeat seat = holder(market, decrease.from(), "from");
        Position position = market.applyFunding(new Position().copy(seat.position));
        long spare = position.margin - leastMargin(market, position);
        require(
                amount <= spare,
                INSUFFICIENT_MARGIN,
                "amount",
                "must be at most what the position has above its reduce_margin_ratio",
                Math.max(0, spare),
                market.quote.decimals);
        require(
                amount <= market.balance.total(),
                INSUFFICIENT_MARKET_BALANCE,
                "amount",
                "must be at most the money that the market holds");
        Account account = seat.account();
        core.accounts.requireRoomFor(account, decrease.to().number(), account.id, "to");

        position.addMargin(-amount);
        market.setPosition(seat, position);
        core.ledger.move(
                PostingReason.MARGIN,
                market.balance,
                core.accounts
                        .subaccount(account, decrease.to().number())
                        .balances
                        .of(market.quote),
                amount);
        return true;
    }

    /** The margin that meets the reduce ratio both at the entry price, and with the profit at the mark price. */
    private static long leastMargin(DerivativeMarket market, Position position) {
        long ratio = market.ratios.reduce();
        Exact atMark = market.notional(new Exact(), market.mark, position.quantity);
        Exact needed = new Exact().set(atMark).times(ratio).subtract(position.profitFrom(atMark));
        return Math.max(new Exact().set(position.cost).times(ratio).ceil(), needed.ceil());
    }

    private @Nullable DerivativeMarket checkedMarket(
            Command command, SubaccountIdDecoder from, SubaccountIdDecoder to, int marketId, DecimalDecoder amount) {
        core.accounts.open(from.account(), "from");
        core.accounts.open(to.account(), "to");
        Decimal positive = MoneyCommands.positive(amount);
        Market named = core.markets.find(marketId);
        if (named != null) {
            named.quote.units(positive);
        }
        require(from.account() == command.sender(), UNAUTHORIZED, "from", "must belong to the sender");
        require(to.account() == command.sender(), UNAUTHORIZED, "to", "must belong to the sender");
        Market market = desk.isEnabled() ? desk.activeMarket(marketId) : null;
        return market == null ? null : DerivativeMarket.of(market);
    }

    /** The seat of a subaccount that has a position. */
    public static DerivativeSeat holder(DerivativeMarket market, SubaccountIdDecoder subaccount, String field) {
        Seat seat = market.findSeat(subaccount.account(), subaccount.number());
        require(seat != null && DerivativeSeat.of(seat).position.isOpen(), NO_POSITION, field, NO_POSITION_THERE);
        return DerivativeSeat.of(requireNonNull(seat));
    }
}
