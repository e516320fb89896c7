package io.uncross.engine.exchange;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.BlockEvents;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.incentives.FeeDiscounts;
import io.uncross.engine.incentives.TradingRewards;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.orders.AccountControlHandler;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.risk.MarketLifecycle;
import io.uncross.engine.risk.PerpetualFunding;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BeginBlockDecoder;

/** Opens a block, and does what has fallen due, in the order of the rules. */
final class BeginBlockHandler {
    private final CurrentBlock block;
    private final OrderManager orders;
    private final AccountControlHandler accountControls;
    private final PerpetualFunding funding;
    private final MarketLifecycle lifecycle;
    private final TradingRewards rewards;
    private final FeeDiscounts discounts;
    private final BlockEvents events;
    private final Refusal refusal;

    BeginBlockHandler(
            CurrentBlock block,
            OrderManager orders,
            AccountControlHandler accountControls,
            PerpetualFunding funding,
            MarketLifecycle lifecycle,
            TradingRewards rewards,
            FeeDiscounts discounts,
            EventEncoder events,
            Refusal refusal) {
        this.block = block;
        this.orders = orders;
        this.accountControls = accountControls;
        this.funding = funding;
        this.lifecycle = lifecycle;
        this.rewards = rewards;
        this.discounts = discounts;
        this.events = new BlockEvents(events);
        this.refusal = refusal;
    }

    boolean begin(Command command) {
        long time = command.fields().getLong(Command.BODY + BeginBlockDecoder.timeEncodingOffset());
        if (!(refusal.checkOperator(command)
                && refusal.check(!block.isOpen(), INVALID_COMMAND, "op", "must wait for the open block to end")
                && refusal.check(
                        time >= block.now() && time <= Templates.MAX_TIME,
                        INVALID_COMMAND,
                        "time",
                        "must be in Unix seconds, and not before the time of the last block",
                        block.now(),
                        0))) {
            return false;
        }
        block.begin(time);
        events.began(block.height(), time);
        funding.sampleBooks();
        orders.cancelExpired(block.height(), time);
        accountControls.fireDueTimers();
        funding.beginBlock();
        lifecycle.closeMarkets();
        rewards.beginBlock();
        discounts.rollBuckets();
        return true;
    }
}
