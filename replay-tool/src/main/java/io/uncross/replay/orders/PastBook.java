package io.uncross.replay.orders;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.Replay;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.replay.EventContext;
import io.uncross.replay.JournalCommand;
import io.uncross.replay.OperatorQueries;
import io.uncross.replay.PastState;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * A market's book as a block left it, with the best prices first.
 *
 * @param marketId the id that the ticker had then
 */
public record PastBook(String market, int marketId, long block, long time, List<PastLevel> bids, List<PastLevel> asks) {
    /** The resting quantity at a price. */
    public record PastLevel(BigDecimal price, BigDecimal quantity) {}

    /** If the replica is within a block, this is the book that the block before it left. */
    public static PastBook of(String ticker, Replica moment, PastState past) throws IOException {
        Replica replica = moment.blockOpen() ? past.atBlock(PastState.lastEnded(moment)) : moment;
        EventContext context = new EventContext();
        context.attachTo(replica);
        int market = context.names().marketId(ticker);
        if (market == Directory.UNKNOWN) {
            throw UncrossException.unusable("there was no market " + InputException.quote(ticker) + " at block "
                    + replica.height() + context.names().suggestMarket(ticker));
        }
        PastBook book =
                new PastBook(ticker, market, replica.height(), replica.time(), new ArrayList<>(), new ArrayList<>());
        OperatorQueries.book(replica, context, market, (template, buffer, offset) -> {
            if (template == BookLevelDecoder.TEMPLATE_ID) {
                var level = new BookLevelDecoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
                (level.side() == Side.BUY ? book.bids : book.asks)
                        .add(new PastLevel(toBigDecimal(level.price()), toBigDecimal(level.quantity())));
            }
        });
        return book;
    }

    /** Replays the block once more, to see its auction. */
    public AuctionExplanation explainAuction(PastState past) throws IOException {
        if (block == 0) {
            throw UncrossException.unusable("there is no auction before the first block");
        }
        EventContext context = new EventContext();
        OrderTracker tracker = new OrderTracker();
        AuctionReader auction = new AuctionReader(context, tracker, marketId);
        context.addObserver(auction);
        context.addObserver(tracker);
        try (Replay replay = past.replayFrom(block)) {
            context.attachTo(replay.replica());
            while (PastState.lastEnded(replay.replica()) < block && replay.next()) {
                auction.beforeCommand(JournalCommand.at(replay.buffer(), replay.offset()));
                context.apply(replay);
            }
        }
        return auction.explanation();
    }
}
