package io.uncross.engine.exchange;

import io.uncross.engine.book.BookPools;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.BlockEvents;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.governance.MarketUpdates;
import io.uncross.engine.insurance.Redemptions;
import io.uncross.engine.params.CurrentBlock;

/** Ends a block: it trades under the values that it began with, and then its updates take effect. */
final class EndBlockHandler {
    private final CurrentBlock block;
    private final BlockMatching matching;
    private final MarketUpdates updates;
    private final Redemptions redemptions;
    private final ChangePublisher changes;
    private final BookPools pools;
    private final BlockEvents events;
    private final Refusal refusal;
    private final RulesUpgrade upgrade;

    EndBlockHandler(
            CurrentBlock block,
            BlockMatching matching,
            MarketUpdates updates,
            Redemptions redemptions,
            ChangePublisher changes,
            BookPools pools,
            EventEncoder events,
            Refusal refusal,
            RulesUpgrade upgrade) {
        this.block = block;
        this.matching = matching;
        this.updates = updates;
        this.redemptions = redemptions;
        this.changes = changes;
        this.pools = pools;
        this.events = new BlockEvents(events);
        this.refusal = refusal;
        this.upgrade = upgrade;
    }

    boolean end(Command command) {
        if (!refusal.checkOperator(command)) {
            return false;
        }
        matching.run();
        updates.endBlock();
        upgrade.afterUpdates();
        redemptions.payDue();
        changes.afterBlock();
        pools.trim();
        block.end();
        events.ended(block.height(), block.now());
        return true;
    }
}
