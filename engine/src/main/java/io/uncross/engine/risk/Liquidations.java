package io.uncross.engine.risk;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EMERGENCY_SETTLE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_LIQUIDATION_ORDER;
import static io.uncross.protocol.sbe.ErrorCode.NOT_LIQUIDATABLE;
import static io.uncross.protocol.sbe.ErrorCode.NO_LIQUIDITY;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Ladder;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Order;
import io.uncross.engine.derivatives.DerivativeDesk;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.derivatives.DerivativeOrder;
import io.uncross.engine.derivatives.DerivativeSeat;
import io.uncross.engine.derivatives.MarginCommands;
import io.uncross.engine.derivatives.Position;
import io.uncross.engine.derivatives.Round;
import io.uncross.engine.events.Command;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.math.Exact;
import io.uncross.engine.orders.OrderRequest;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.EmergencySettleMarketDecoder;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.LiquidatePositionDecoder;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.PositionLiquidatedEncoder;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Closes a position that is past its liquidation price against the book, and recovers what it loses.
 *
 * <p>A liquidation may be refused, or end in a halt, after its fills are known. So it is first tried out on drafts and
 * marks that can be taken back, and only then carried out.
 */
public final class Liquidations {
    private final Core core;
    private final DerivativeDesk desk;
    private final DerivativeMatching matching;
    private final InsuranceFunds funds;
    private final OrderRequest request = new OrderRequest();

    Liquidations(Core core, DerivativeDesk desk, DerivativeMatching matching, InsuranceFunds funds) {
        this.core = core;
        this.desk = desk;
        this.matching = matching;
        this.funds = funds;
    }

    public boolean liquidate(Command command) {
        LiquidatePositionDecoder liquidate = command.as(new LiquidatePositionDecoder());
        SubaccountIdDecoder subaccount = liquidate.subaccount();
        core.accounts.open(subaccount.account(), "subaccount");
        LiquidatePositionDecoder.OrderDecoder orders = liquidate.order();
        require(orders.count() <= 1, INVALID_COMMAND, "order", "must be one order");
        boolean hasOrder = orders.hasNext();
        if (hasOrder) {
            request.read(command.sender(), orders.next().order(), false).backedBy(orders.backing());
            if (!hasGoodOrder(subaccount, liquidate.market())) {
                return core.refusal.locate(ItemList.ORDER, 0);
            }
        }

        DerivativeSeat seat = liquidatable(subaccount, liquidate.market());
        if (seat == null) {
            return false;
        }
        require(
                command.sender() != Templates.OPERATOR,
                UNAUTHORIZED,
                "sender",
                "must be an account, to take the liquidator's reward");
        DerivativeOrder offer = hasOrder ? desk.checkedDraft(request, DerivativeDesk.Origin.LIQUIDATOR) : null;
        if (hasOrder && offer == null) {
            return core.refusal.locate(ItemList.ORDER, 0);
        }
        return close(seat, offer, core.accounts.get(command.sender()));
    }

    /** Halts a market if a position could not be closed even if someone took at the mark price what the book does not. */
    public boolean settleInEmergency(Command command) {
        EmergencySettleMarketDecoder emergency = command.as(new EmergencySettleMarketDecoder());
        core.accounts.open(emergency.subaccount().account(), "subaccount");
        command.requireOperator();
        DerivativeSeat seat = liquidatable(emergency.subaccount(), emergency.market());
        if (seat == null) {
            return false;
        }
        DerivativeMarket market = seat.contract();
        Trial trial = new Trial(seat, market.mark, null);
        Position rest = trial.filled == 0 ? funded(seat) : seat.trial;
        Exact notional = market.notional(new Exact(), market.mark, rest.quantity);
        long locked = notional.ceil();
        Recovery recovery = new Recovery(
                seat,
                trial.payout() + rest.profitFrom(notional).add(rest.margin).floor(),
                true);
        boolean solvent = matching.clearing.isSolvent(market, recovery.paidByMarket() - locked);
        trial.takeBack();
        require(
                !(solvent && recovery.isCovered()),
                INVALID_EMERGENCY_SETTLE,
                "subaccount",
                "must have a loss that its balance and the insurance fund cannot cover");
        matching.closings.halt(market);
        return true;
    }

    private boolean hasGoodOrder(SubaccountIdDecoder subaccount, int marketId) {
        if (!desk.namesOpenAccounts(request)) {
            return false;
        }
        if (request.account == subaccount.account() && request.number == subaccount.number()) {
            return core.refusal.because(
                    INVALID_LIQUIDATION_ORDER, "subaccount", "must not be the one that is liquidated");
        }
        if (request.marketId != marketId) {
            return core.refusal.because(INVALID_LIQUIDATION_ORDER, "market", "must be that of the position");
        }
        return request.type == OrderType.NONE
                ? desk.hasGoodForm(request)
                : core.refusal.because(INVALID_COMMAND, "type", "must be left out of a liquidator's order");
    }

    /** The seat of a position whose margin and profit at the mark price are down to the maintenance margin. */
    private @Nullable DerivativeSeat liquidatable(SubaccountIdDecoder subaccount, int marketId) {
        Market named = desk.isEnabled() ? desk.activeMarket(marketId) : null;
        if (named == null) {
            return null;
        }
        DerivativeMarket market = DerivativeMarket.of(named);
        DerivativeSeat seat = MarginCommands.holder(market, subaccount, "subaccount");
        Position position = funded(seat);
        Exact notional = market.notional(new Exact(), market.mark, position.quantity);
        Exact maintenance = new Exact().set(notional).times(market.ratios.maintenance());
        require(
                !maintenance.isBelow(position.profitFrom(notional).add(position.margin)),
                NOT_LIQUIDATABLE,
                "subaccount",
                "must have a position whose liquidation price the mark price has reached");
        return seat;
    }

    private boolean close(DerivativeSeat seat, @Nullable DerivativeOrder offer, Account liquidator) {
        DerivativeMarket market = seat.contract();
        Trial trial = new Trial(seat, worstPrice(seat), offer);
        long filled = trial.filled;
        Recovery recovery = new Recovery(seat, trial.payout(), filled == seat.position.quantity);
        if (filled == 0 || !matching.clearing.isSolvent(market, recovery.paidByMarket()) || !recovery.isCovered()) {
            trial.takeBack();
            require(
                    filled > 0,
                    NO_LIQUIDITY,
                    "market",
                    "must have a resting order, or get one from the liquidator, at a price that the position can close at");
            matching.closings.halt(market);
            return true;
        }
        trial.doomed.forEach(order ->
                core.orders.cancel(order, order.seat == seat ? CancelReason.LIQUIDATION : CancelReason.DISPLACED));
        core.orders.open(trial.closing);
        if (offer != null) {
            core.orders.open(offer);
        }
        long offerId = core.orders.lastId();
        matching.finishMarketOrders(trial.round, false);
        Order leftOver = offer == null ? null : core.orders.withId(offerId);
        if (leftOver != null) {
            core.orders.cancel(leftOver, CancelReason.UNFILLED);
        }
        recovery.carryOut(core, funds, liquidator);
        market.collectRemainder(core.ledger);
        report(seat, liquidator, filled);
        return true;
    }

    /** The bankruptcy price, or the mark price if that is already past it. */
    private static long worstPrice(DerivativeSeat seat) {
        DerivativeMarket market = seat.contract();
        Position position = funded(seat);
        Exact atBankruptcy = new Exact().set(position.cost).add(position.isLong ? -position.margin : position.margin);
        Exact price = market.priceOf(atBankruptcy, position.quantity);
        return position.isLong
                ? Math.max(1, Math.min(market.mark, price.ceil()))
                : Math.max(market.mark, price.floor());
    }

    private static Position funded(DerivativeSeat seat) {
        return seat.contract().applyFunding(new Position().copy(seat.position));
    }

    private void report(DerivativeSeat seat, Account liquidator, long quantity) {
        Market market = seat.market;
        PositionLiquidatedEncoder event = core.events.start(new PositionLiquidatedEncoder(), seat.accountId);
        seat.subaccount.putInto(
                event.market(market.id).liquidator(liquidator.id).subaccount());
        Decimals.put(event.price(), matching.clearing.liquidationPrice(), market.priceDecimals);
        Decimals.put(event.quantity(), quantity, market.quantityDecimals);
        Decimals.put(event.payout(), matching.clearing.liquidationPayout(), market.quote.decimals);
    }

    /** The closing of a position, matched with the book and planned, but not applied. */
    private final class Trial {
        final DerivativeOrder closing;
        final Round round;
        final long filled;

        /** The orders that would be cancelled first, and so do not trade: the seat's own, and what the offer displaces. */
        final List<Order> doomed = new ArrayList<>();

        private final List<Order> drafts = new ArrayList<>();

        Trial(DerivativeSeat seat, long worstPrice, @Nullable DerivativeOrder offer) {
            DerivativeMarket market = seat.contract();
            for (Order own = seat.firstOrder(); own != null; own = own.nextOwn()) {
                doomed.add(own);
            }
            if (offer != null) {
                doomed.addAll(matching.reduceOnly.displaced());
                drafts.add(offer);
                market.file(offer);
                market.touch();
            }
            doomed.forEach(order -> order.dropped = true);
            closing = desk.draftLiquidation(request, seat, worstPrice);
            drafts.add(closing);
            matching.alone.add(closing, closing.price);
            round = desk.roundOf(market);
            round.matchMarketOrders(matching.alone, closing.isBuy);
            matching.clearing.plan(round);
            filled = round.quantity();
        }

        long payout() {
            return filled == 0 ? 0 : matching.clearing.liquidationPayout();
        }

        void takeBack() {
            round.reset();
            doomed.forEach(order -> order.dropped = false);
            for (Order draft : drafts) {
                Ladder.remove(draft);
                draft.market().recycle(draft);
            }
        }
    }
}
