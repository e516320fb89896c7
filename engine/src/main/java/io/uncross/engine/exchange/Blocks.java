package io.uncross.engine.exchange;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.Round;
import io.uncross.engine.derivatives.Triggers;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.params.Block;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BlockBeganEncoder;
import io.uncross.protocol.sbe.BlockEndedEncoder;
import io.uncross.protocol.sbe.MarketKind;
import java.util.List;
import java.util.function.Consumer;

/** The order of the steps that begin and end a block. The end looks only at the markets that the block touched. */
final class Blocks {
    private final Exchange exchange;
    private final Core core;
    private final Triggers triggers;
    private final BlockBeganEncoder began = new BlockBeganEncoder();
    private final BlockEndedEncoder ended = new BlockEndedEncoder();

    /** The steps that go through the touched markets, bound once so that running them allocates nothing. */
    private final List<Consumer<Market>> matchingSteps;

    private final Consumer<Market> fireMarketOrders;
    private final Consumer<Market> close = this::close;
    private final Consumer<Market> publishBook;

    Blocks(Exchange exchange) {
        this.exchange = exchange;
        core = exchange.core;
        triggers = new Triggers(core, exchange.derivatives);
        fireMarketOrders = inContracts(market -> triggers.fire(market, true));
        publishBook = core.marketEvents::publishBook;
        matchingSteps = List.of(
                inContracts(this::decideMarketPhase),
                this::runSpotMarketPhase,
                inContracts(market -> triggers.fire(market, false)),
                inContracts(this::applyMarketPhase),
                this::runSpotAuction,
                inContracts(this::runAuction),
                inContracts(exchange.risk.funding::endBlock));
    }

    boolean begin(int sender, long time) {
        Block block = core.block;
        if (!isOperator(sender)) {
            return false;
        }
        if (block.isOpen()) {
            return core.refusal.because(INVALID_COMMAND, "op", "must wait for the open block to end");
        }
        if (time < block.now() || time > Templates.MAX_TIME) {
            return core.refusal.because(
                    INVALID_COMMAND,
                    "time",
                    "must be in Unix seconds, and not before the time of the last block",
                    block.now(),
                    0);
        }
        block.begin(time);
        core.events.start(began, EventSink.PUBLIC).height(block.height()).time(time);
        core.orders.cancelExpired(block.height());
        exchange.risk.funding.beginBlock();
        exchange.risk.closeMarkets();
        exchange.incentives.rewards.beginBlock();
        exchange.incentives.discounts.rollBuckets();
        return true;
    }

    boolean end(int sender) {
        if (!isOperator(sender)) {
            return false;
        }
        inTouchedMarkets(fireMarketOrders);
        exchange.incentives.discounts.fixTiersOfPlacers();
        for (int i = 0; i < matchingSteps.size(); i++) {
            inTouchedMarkets(matchingSteps.get(i));
        }
        exchange.incentives.discounts.addActivity();
        exchange.governance.updates.endBlock();
        exchange.contracts.funds.redemptions.payDue();
        inTouchedMarkets(close);
        core.ledger.publishChanges();
        core.block.end();
        core.events.start(ended, EventSink.PUBLIC).height(core.block.height()).time(core.block.now());
        return true;
    }

    /** A command outside a block has no end of block to publish what it changed. */
    void publishOutsideBlock() {
        inTouchedMarkets(publishBook);
        core.ledger.publishChanges();
    }

    private void decideMarketPhase(DerivativeMarket market) {
        if (market.book.hasMarketOrders()) {
            exchange.matching.decideMarketPhase(roundOf(market));
        }
    }

    private void applyMarketPhase(DerivativeMarket market) {
        if (market.book.hasMarketOrders()) {
            exchange.matching.applyMarketPhase(roundOf(market));
        }
    }

    private void runAuction(DerivativeMarket market) {
        if (market.book.isAuctionDue()) {
            exchange.matching.runAuction(roundOf(market));
        }
    }

    private void runSpotMarketPhase(Market market) {
        if (market.kind == MarketKind.SPOT && market.book.hasMarketOrders()) {
            exchange.spot.matching.runMarketPhase(market);
        }
    }

    private void runSpotAuction(Market market) {
        if (market.kind == MarketKind.SPOT && market.book.isAuctionDue()) {
            exchange.spot.matching.runAuction(market);
        }
    }

    private void close(Market market) {
        boolean mayTrigger = false;
        if (market instanceof DerivativeMarket contract) {
            exchange.matching.endBlock(contract);
            exchange.contracts.publishPositions(contract);
            if (contract.fund != null) {
                exchange.contracts.funds.redemptions.payIfClosed(contract.fund);
            }
            // An update has just made it active or given it another feed: the next block fires its orders.
            mayTrigger = contract.hasTriggeredOrders();
        }
        core.marketEvents.publishBook(market);
        if (!mayTrigger) {
            core.markets.untouch(market);
        }
    }

    private Round roundOf(DerivativeMarket market) {
        return (market.isBinary() ? exchange.binaryOptions : exchange.derivatives).roundOf(market);
    }

    private boolean isOperator(int sender) {
        return sender == Templates.OPERATOR || core.refusal.because(UNAUTHORIZED, "sender", "must be the operator");
    }

    private void inTouchedMarkets(Consumer<Market> step) {
        for (Market market = core.markets.firstTouched(); market != null; market = core.markets.nextTouched(market)) {
            step.accept(market);
        }
    }

    private static Consumer<Market> inContracts(Consumer<DerivativeMarket> step) {
        return market -> {
            if (market instanceof DerivativeMarket contract) {
                step.accept(contract);
            }
        };
    }
}
